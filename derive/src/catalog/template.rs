//! A `message`: Rust's format syntax over a variant's fields.

use super::attr::At;
use crate::diagnostics::{self, Errors};

/// What ends a format spec, and the trait of `core::fmt` that it asks for.
const FORMAT_TRAITS: &[(&str, &str)] = &[
    ("", "Display"),
    ("?", "Debug"),
    ("x?", "Debug"),
    ("X?", "Debug"),
    ("x", "LowerHex"),
    ("X", "UpperHex"),
    ("o", "Octal"),
    ("b", "Binary"),
    ("e", "LowerExp"),
    ("E", "UpperExp"),
    ("p", "Pointer"),
];

#[derive(Default)]
pub struct Template {
    pub placeholders: Vec<Placeholder>,
    /// The text after the last placeholder.
    pub tail: String,
}

pub struct Placeholder {
    /// The text between the previous placeholder and this one.
    pub before: String,
    pub field: usize,
    pub spec: Spec,
}

pub struct Spec {
    /// As `format_args!` takes it, with `width$` and `precision$` for counts from fields.
    pub text: String,
    pub format_trait: &'static str,
    /// The name in `text` of each count that comes from a field, and that field.
    pub counts: Vec<(&'static str, usize)>,
}

impl Template {
    /// The message for the docs, with `{name}` for each placeholder.
    pub fn outline(&self, fields: &[&str]) -> String {
        let mut outline = String::new();
        for Placeholder { before, field, .. } in &self.placeholders {
            outline.extend([before.as_str(), "{", fields[*field], "}"]);
        }
        outline + &self.tail
    }

    /// The offsets in the outline of each `{` that opens no placeholder.
    pub fn braces(&self, fields: &[&str]) -> Vec<usize> {
        let pieces = self.placeholders.iter().map(|it| (&it.before, fields[it.field]));
        let (mut offsets, mut start) = (Vec::new(), 0);
        for (text, name) in pieces.chain([(&self.tail, "")]) {
            offsets.extend(text.match_indices('{').map(|(offset, _)| start + offset));
            start += text.len() + name.len() + "{}".len();
        }
        offsets
    }
}

/// Reports each mistaken placeholder, and leaves it out. `fields` are names, or else positions.
pub fn parse(
    message: &At<String>,
    variant: &str,
    fields: &[&str],
    errors: &mut Errors,
) -> Template {
    let scope = Scope { variant, fields };
    let mut template = Template::default();
    let mut mistakes = Vec::new();
    let mut rest = message.value.as_str();
    while let Some(position) = rest.find(['{', '}']) {
        template.tail.push_str(&rest[..position]);
        let (brace, after) = rest[position..].split_at(1);
        if let Some(after_pair) = after.strip_prefix(brace) {
            template.tail.push_str(brace);
            rest = after_pair;
        } else if brace == "}" {
            mistakes
                .push("this message has a `}` that closes nothing; write `}}` for a brace".into());
            rest = after;
        } else if let Some(end) = closing_brace(after) {
            match scope.placeholder(&after[..end]) {
                Ok((field, spec)) => {
                    let before = std::mem::take(&mut template.tail);
                    template.placeholders.push(Placeholder { before, field, spec });
                }
                Err(mistake) => mistakes.push(mistake),
            }
            rest = &after[end + 1..];
        } else {
            let remedy = "add the `}`, or write `{{` for a brace";
            mistakes.push(format!("this message has a `{{` that is never closed; {remedy}"));
            rest = after;
        }
    }
    template.tail.push_str(rest);
    mistakes.dedup();
    for mistake in mistakes {
        errors.at(message.span, mistake);
    }
    template
}

/// A brace right after the colon is a fill character if an alignment follows it.
fn closing_brace(text: &str) -> Option<usize> {
    let is_fill = |position: usize| {
        text.find(':') == position.checked_sub(1)
            && position > 0
            && text[position + 1..].starts_with(['<', '^', '>'])
    };
    let (position, brace) = text.match_indices(['{', '}']).find(|&(at, _)| !is_fill(at))?;
    (brace == "}").then_some(position)
}

struct Scope<'a> {
    variant: &'a str,
    fields: &'a [&'a str],
}

impl Scope<'_> {
    fn placeholder(&self, inside: &str) -> Result<(usize, Spec), String> {
        let (name, spec) = inside.split_once(':').unwrap_or((inside, ""));
        Ok((self.field(name.trim())?, self.spec(spec.trim_end())?))
    }

    fn field(&self, name: &str) -> Result<usize, String> {
        let name = name.strip_prefix("r#").unwrap_or(name);
        if let Some(index) = self.fields.iter().position(|field| *field == name) {
            return Ok(index);
        }
        let Self { variant, fields: names } = self;
        let Some(first) = self.fields.first() else {
            return Err(format!(
                "`{{{name}}}` names no field, as `{variant}` has none; \
                 add the field, or write `{{{{{name}}}}}` for the braces themselves"
            ));
        };
        let choices: Vec<_> = names.iter().map(|name| format!("{{{name}}}")).collect();
        let choices = diagnostics::list(&choices);
        let is_position = name.bytes().all(|byte| byte.is_ascii_digit());
        let mistake = if name.is_empty() {
            "a placeholder must name its field;".to_owned()
        } else if is_position && *first != "0" {
            format!("`{{{name}}}` is a position, but the fields of `{variant}` have names;")
        } else if let Some(guess) = diagnostics::nearest(name, names) {
            return Err(format!(
                "`{{{name}}}` names no field of `{variant}`; did you mean `{{{guess}}}`? \
                 It has {choices}"
            ));
        } else {
            format!("`{{{name}}}` names no field;")
        };
        Err(format!("{mistake} `{variant}` has {choices}"))
    }

    /// `[[fill]align][sign]['#']['0'][width]['.' precision][type]`
    fn spec(&self, written: &str) -> Result<Spec, String> {
        let invalid = || {
            format!(
                "`:{written}` is not a format spec; write one as for `format!`, \
                 such as `:?`, `:.2` or `:>8`"
            )
        };
        let after_fill = written.chars().next().map_or("", |fill| &written[fill.len_utf8()..]);
        let aligns = ['<', '^', '>'];
        let mut rest =
            after_fill.strip_prefix(aligns).or(written.strip_prefix(aligns)).unwrap_or(written);
        rest = rest.strip_prefix(['+', '-']).unwrap_or(rest);
        rest = rest.strip_prefix('#').unwrap_or(rest);
        rest = rest.strip_prefix('0').filter(|after| !after.starts_with('$')).unwrap_or(rest);

        let text = written[..written.len() - rest.len()].to_owned();
        let mut spec = Spec { text, format_trait: "", counts: Vec::new() };
        rest = self.count(rest, "width", &mut spec)?;
        if let Some(precision) = rest.strip_prefix('.') {
            if precision.starts_with('*') {
                let remedy = "name the field that holds the precision, as in `.digits$`";
                return Err(format!("a message has no arguments for `.*` to take; {remedy}"));
            }
            spec.text.push('.');
            rest = self.count(precision, "precision", &mut spec)?;
            if rest.len() == precision.len() {
                return Err(invalid());
            }
        }
        let (_, format_trait) =
            FORMAT_TRAITS.iter().find(|(ending, _)| *ending == rest).ok_or_else(invalid)?;
        spec.format_trait = format_trait;
        spec.text.push_str(rest);
        Ok(spec)
    }

    /// Moves a width or precision, if there is one, from `text` to `spec`.
    fn count<'t>(
        &self,
        text: &'t str,
        role: &'static str,
        spec: &mut Spec,
    ) -> Result<&'t str, String> {
        let after_name =
            text.trim_start_matches(|next: char| next.is_alphanumeric() || next == '_');
        if let Some(rest) = after_name.strip_prefix('$') {
            spec.counts.push((role, self.field(&text[..text.len() - after_name.len()])?));
            spec.text.extend([role, "$"]);
            return Ok(rest);
        }
        let rest = text.trim_start_matches(|next: char| next.is_ascii_digit());
        let digits = &text[..text.len() - rest.len()];
        if !digits.is_empty() && digits.parse::<u16>().is_err() {
            return Err(format!("a {role} of {digits} is too large; the most is {}", u16::MAX));
        }
        spec.text.push_str(digits);
        Ok(rest)
    }
}
