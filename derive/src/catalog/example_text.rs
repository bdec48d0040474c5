//! An example as a placeholder with a format spec shows it.

use super::attr::Example;

/// What `format!` gives for the value under `spec`, or `None` if that cannot be told. The spec has
/// been checked, here or by the derive whose format it is in.
pub fn formatted(example: &Example, spec: &str) -> Option<String> {
    let layout = Layout::parse(spec)?;
    let prefix = |prefix| if layout.is_alternate { prefix } else { "" };
    let (is_negative, prefix, digits) = match (example, layout.style, layout.precision) {
        (Example::String(text), "?", _) => return Some(format!("{text:?}")),
        (Example::String(text), "", precision) => {
            let text: String = text.chars().take(precision.unwrap_or(usize::MAX)).collect();
            return Some(layout.pad(&text, '<'));
        }
        (Example::Integer(digits), style, None) => {
            let size = digits.parse::<i128>().ok()?.unsigned_abs();
            let (prefix, text) = match style {
                "" | "?" => ("", size.to_string()),
                "x" => (prefix("0x"), format!("{size:x}")),
                "X" => (prefix("0x"), format!("{size:X}")),
                "o" => (prefix("0o"), format!("{size:o}")),
                "b" => (prefix("0b"), format!("{size:b}")),
                _ => return None,
            };
            (digits.starts_with('-'), prefix, text)
        }
        (Example::Integer(digits), ..) => {
            return formatted(&Example::Number(digits.parse().ok()?), spec);
        }
        (Example::Number(number), "" | "?", Some(places)) => {
            (*number < 0.0, "", format!("{:.places$}", number.abs()))
        }
        (Example::Number(number), "", None) => (*number < 0.0, "", number.abs().to_string()),
        (Example::List(items), "?", _) if !layout.is_alternate => {
            let items =
                items.iter().map(|item| formatted(item, spec).unwrap_or_else(|| item.to_json()));
            return Some(format!("[{}]", items.collect::<Vec<_>>().join(", ")));
        }
        _ => return None,
    };
    let sign = if is_negative {
        "-"
    } else if layout.has_plus {
        "+"
    } else {
        ""
    };
    let zeros =
        if layout.has_zeros { layout.width.saturating_sub(sign.len() + prefix.len()) } else { 0 };
    Some(layout.pad(&format!("{sign}{prefix}{digits:0>zeros$}"), '>'))
}

/// `[[fill]align][sign]['#']['0'][width]['.' precision][style]`
struct Layout<'a> {
    fill: char,
    align: Option<char>,
    has_plus: bool,
    is_alternate: bool,
    has_zeros: bool,
    width: usize,
    precision: Option<usize>,
    style: &'a str,
}

impl<'a> Layout<'a> {
    fn parse(spec: &'a str) -> Option<Self> {
        let aligns = ['<', '^', '>'];
        let mut characters = spec.chars();
        let (fill, align, mut rest) = match (characters.next(), characters.next()) {
            (Some(fill), Some(align)) if aligns.contains(&align) => {
                (fill, Some(align), characters.as_str())
            }
            (Some(align), _) if aligns.contains(&align) => (' ', Some(align), &spec[1..]),
            _ => (' ', None, spec),
        };
        let mut take = |flag| rest.strip_prefix(flag).map(|after| rest = after).is_some();
        let (has_plus, is_alternate, has_zeros) = (take('+'), take('#'), take('0'));
        let style = rest.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
        let counts = &rest[..rest.len() - style.len()];
        let (width, precision) = counts.split_once('.').unwrap_or((counts, ""));
        let count = |digits: &str| digits.parse::<u16>().ok().map(usize::from);
        let (width, precision) = (count(width).unwrap_or(0), count(precision));
        (!style.contains('$')).then_some(Self {
            fill,
            align,
            has_plus,
            is_alternate,
            has_zeros,
            width,
            precision,
            style,
        })
    }

    fn pad(&self, text: &str, default_align: char) -> String {
        let missing = self.width.saturating_sub(text.chars().count());
        let before = match self.align.unwrap_or(default_align) {
            '<' => 0,
            '^' => missing / 2,
            _ => missing,
        };
        let fill = |count| self.fill.to_string().repeat(count);
        fill(before) + text + &fill(missing - before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    macro_rules! assert_as_format {
        ($example:expr, $value:expr, $($format:literal)*) => {$(
            let spec = &$format[2..$format.len() - 1];
            assert_eq!(formatted(&$example, spec).unwrap(), format!($format, $value), "{spec}");
        )*};
    }

    #[test]
    fn gives_what_format_does() {
        assert_as_format!(Example::String("a\"é".into()), "a\"é", "{:?}" "{:6}" "{:*^6}" "{:>4.2}");
        assert_as_format!(Example::Integer("255".into()), 255, "{:#x}" "{:#010b}" "{:+5}" "{:<5X}");
        assert_as_format!(Example::Integer("-7".into()), -7, "{:04}" "{:?}");
        assert_as_format!(Example::Integer("3".into()), 3.0, "{:.2}");
        assert_as_format!(Example::Number(-2.345), -2.345, "{:.1}" "{:08.2}" "{:8}");
        let list = || Example::List(vec![Example::String("a".into()), Example::String("b".into())]);
        assert_as_format!(list(), ["a", "b"], "{:?}");
    }
}
