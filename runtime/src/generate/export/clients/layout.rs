//! Python expressions in the layout that `ruff format` gives them by default.
//!
//! What fits on its line stays there. Other brackets get a line for each item, and the trailing
//! comma that makes a formatter keep them so.

use unicode_width::UnicodeWidthChar;

const LINE_LENGTH: usize = 88;
const INDENT: &str = "    ";

/// `target = value`. A line break in `value` opens the brackets around it, and an item may begin
/// with lines of comments.
pub(super) fn assignment(target: &str, value: &str) -> String {
    let value = with_fewest_escapes(value);
    let plain = lines("", &format!("{target} = "), &value, "");
    // Where not even the first line fits, ruff puts the value in parentheses, if that helps.
    let opening = format!("{target} = (");
    if !plain.lines().take(1).all(fits) && fits(&opening) {
        let inner = lines(INDENT, "", &value, "");
        if inner.lines().all(|it| fits(it) || it.trim_start().starts_with('#')) {
            return format!("{opening}\n{inner})\n");
        }
    }
    plain
}

fn lines(indent: &str, before: &str, value: &str, after: &str) -> String {
    let flat = format!("{indent}{before}{value}{after}");
    if !value.contains('\n') && fits(&flat) {
        return flat + "\n";
    }
    // A `|` has no comma to hold a layout.
    if let options @ [_, _, ..] = &split(value, " | ")[..] {
        return lines(indent, before, &format!("Union[\n{}]", options.join(", ")), after);
    }
    let Some(open) = outermost(value).find(|&at| value[at..].starts_with(['(', '[', '{'])) else {
        return flat + "\n";
    };
    let (head, rest) = value.split_at(open + 1);
    let (inside, close) = rest.split_at(rest.len() - 1);
    let mut items = split(inside, ",");
    items.retain(|item| !item.is_empty());
    if items.is_empty() {
        return format!("{indent}{before}{head}{close}{after}\n");
    }
    // A comma would make a tuple of a subscript's only item.
    let is_subscript = close == "]" && head[..open].ends_with(char::is_alphanumeric);
    let comma = if is_subscript && items.len() == 1 { "" } else { "," };
    let deeper = format!("{indent}{INDENT}");
    let items: String = items.iter().map(|it| item(&deeper, it, comma)).collect();
    format!("{indent}{before}{head}\n{items}{indent}{close}{after}\n")
}

fn item(indent: &str, mut text: &str, comma: &str) -> String {
    let mut out = String::new();
    while let Some((comment, rest)) = text.split_once('\n').filter(|_| text.starts_with('#')) {
        out += &format!("{indent}{comment}\n");
        text = rest.trim_start();
    }
    out + &match split(text, ": ")[..] {
        [key, value] => lines(indent, &format!("{key}: "), value, comma),
        _ => lines(indent, "", text, comma),
    }
}

fn fits(line: &str) -> bool {
    line.chars().map(|it| it.width().unwrap_or(0)).sum::<usize>() <= LINE_LENGTH
}

/// The trimmed parts between the separators that stand outside all brackets.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in outermost(text).filter(|&at| text[at..].starts_with(separator)) {
        parts.push(text[start..at].trim());
        start = at + separator.len();
    }
    parts.push(text[start..].trim());
    parts
}

/// Where each token begins that is inside no brackets.
fn outermost(text: &str) -> impl Iterator<Item = usize> {
    let (mut end, mut depth) = (0, 0);
    tokens(text).filter_map(move |token| {
        let start = (depth == 0).then_some(end);
        end += token.len();
        depth += match token {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        };
        start
    })
}

/// Each string and each comment whole, and the other characters one by one.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let mut is_escaped = false;
        let closes = |character| {
            let is_end = character == first && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            is_end
        };
        let length = match first {
            '"' | '\'' => text[1..].find(closes).map(|at| at + 2),
            '#' => text.find('\n'),
            _ => Some(first.len_utf8()),
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        Some(token)
    })
}

/// A string with more double quotes than single ones stands in single ones.
fn with_fewest_escapes(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for token in tokens(text) {
        match token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inner) if inner.matches('"').count() > inner.matches('\'').count() => {
                out += &format!("'{}'", inner.replace("\\\"", "\"").replace('\'', "\\'"));
            }
            _ => out += token,
        }
    }
    out
}
