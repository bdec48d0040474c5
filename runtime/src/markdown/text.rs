//! Users' text on one line of markdown, where it can neither break a table nor inject HTML.

use crate::json::Json;

/// Text that a reader sees as it is.
pub(super) fn plain(text: &str) -> String {
    let mut out = String::new();
    push_escaped(&mut out, &one_line(text));
    out
}

/// A doc comment: its code spans stay code, and the rest is plain.
pub(crate) fn prose(text: &str) -> String {
    with_code_spans(text, code)
}

pub(super) fn prose_in_cell(text: &str) -> String {
    with_code_spans(text, code_in_cell)
}

/// Prose at the start of a line, where it must not open a heading, a list or a rule.
pub(super) fn paragraph(text: &str) -> String {
    let mut line = prose(text);
    let rest = line.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = line.len() - rest.len();
    if rest.starts_with(if digits == 0 { &['#', '-', '+', '='][..] } else { &['.', ')'] }) {
        line.insert(digits, '\\');
    }
    line
}

fn with_code_spans(text: &str, span: fn(&str) -> String) -> String {
    let line = one_line(text);
    let mut out = String::new();
    let mut rest = line.as_str();
    while let Some(start) = rest.find('`') {
        let fence = backticks_at_start(&rest[start..]);
        let (before, after) = rest.split_at(start + fence);
        match find_fence(after, fence) {
            Some(end) if !after[..end].trim().is_empty() => {
                let around = (&before[..start], &after[end + fence..]);
                let touches_span = around.0 == "[" && out.ends_with('`');
                let unlinked = without_link_brackets(around).filter(|_| !touches_span);
                let (before, behind) = unlinked.unwrap_or(around);
                push_escaped(&mut out, before);
                out += &span(after[..end].trim());
                rest = behind;
            }
            _ => {
                push_escaped(&mut out, before);
                rest = after;
            }
        }
    }
    push_escaped(&mut out, rest);
    out
}

/// The text around the code span of an intra-doc link, of which rustdoc shows only the code too.
fn without_link_brackets<'a>((before, behind): (&'a str, &'a str)) -> Option<(&'a str, &'a str)> {
    let (before, behind) = (before.strip_suffix('[')?, behind.strip_prefix(']')?);
    // A target stays text, and two spans must not touch.
    (!behind.starts_with(['(', '[', '`'])).then_some((before, behind))
}

pub(super) fn code_in_cell(text: &str) -> String {
    // Parsers disagree on a backslash before a pipe in a cell's code span.
    if text.contains("\\|") { plain(text) } else { code(text).replace('|', "\\|") }
}

/// A code span. It cannot be empty or hold a line break, so such text is shown as a JSON string.
pub(crate) fn code(text: &str) -> String {
    let is_odd = text.trim().is_empty() || text.contains(|character| character < ' ');
    let code = if is_odd { &Json::from(text).inline() } else { text };
    let longest_run = longest_backtick_run(code);
    let fence = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 { " " } else { "" };
    format!("{fence}{padding}{code}{padding}{fence}")
}

pub(super) fn longest_backtick_run(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

fn one_line(text: &str) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn backticks_at_start(text: &str) -> usize {
    text.len() - text.trim_start_matches('`').len()
}

/// The position of the first run of exactly `fence` backticks.
fn find_fence(text: &str, fence: usize) -> Option<usize> {
    let mut position = 0;
    loop {
        position += text[position..].find('`')?;
        match backticks_at_start(&text[position..]) {
            run if run == fence => return Some(position),
            run => position += run,
        }
    }
}

fn push_escaped(out: &mut String, text: &str) {
    let mut characters = text.chars().peekable();
    let mut follows_word = false;
    while let Some(character) = characters.next() {
        let precedes_word = characters.peek().is_some_and(|next| next.is_alphanumeric());
        match character {
            // Entities, unlike backslashes, are safe in parsers that predate CommonMark too.
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '_' if follows_word && precedes_word => out.push('_'),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => out.extend(['\\', character]),
            _ => out.push(character),
        }
        follows_word = character.is_alphanumeric();
    }
}
