//! Text that stays text on every site.
//!
//! A backslash is used only where Python-Markdown knows it too. All else is a character reference,
//! which VitePress also hands to Vue as it is.

use std::fmt::Write as _;

/// Where a line stands, as far as that changes what is markup in it.
#[derive(Clone, Copy, Default)]
pub(super) struct LinePosition {
    pub(super) in_heading: bool,
    pub(super) in_cell: bool,
    pub(super) in_link: bool,
    pub(super) in_emphasis: bool,
}

pub(super) fn push_reference(out: &mut String, character: char) {
    match character {
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '&' => out.push_str("&amp;"),
        _ => _ = write!(out, "&#{};", u32::from(character)),
    }
}

pub(super) fn push_text(out: &mut String, text: &str, place: LinePosition) {
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let is_in_word =
            || before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        let has_backslash = match character {
            '*' | '[' | ']' => true,
            '_' => !is_in_word(),
            '#' => place.in_heading,
            // mdBook makes a dash of two hyphens.
            '-' => before.ends_with('-'),
            _ => false,
        };
        let is_reference = match character {
            '<' | '>' | '&' | '{' | '}' | '$' | '~' | '|' | '`' | '\\' => true,
            '/' | '.' => begins_address(before, character) && !place.in_link,
            // VitePress draws `:smile:`, `:)` and `;-)`.
            ':' if after.is_empty() || after.starts_with(' ') => false,
            ':' if place.in_link && after.starts_with("//") => false,
            ':' => !is_in_word() || after.trim_start_matches(is_in_emoji_name).starts_with(':'),
            '(' | ')' => before.ends_with([';', '-']),
            _ => false,
        };
        if is_reference {
            push_reference(out, character);
        } else {
            out.extend(has_backslash.then_some('\\'));
            out.push(character);
        }
    }
}

/// Whether the character completes `//` or `www.`. Some sites make a link of what follows, and
/// would show the escapes inside it, so the character is written as a reference to prevent that.
fn begins_address(before: &str, character: char) -> bool {
    let last = &before.as_bytes()[before.len().saturating_sub(3)..];
    character == '/' && last.ends_with(b"/")
        || character == '.' && last.eq_ignore_ascii_case(b"www")
}

fn is_in_emoji_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_+-".contains(character)
}

/// Writes text inside an HTML element or attribute, where some sites still parse markdown. All
/// punctuation that is not in `also_plain` becomes a character reference.
pub(super) fn push_inert(out: &mut String, text: &str, also_plain: &str) {
    for (at, character) in text.char_indices() {
        let is_markup = character.is_ascii_punctuation() || character.is_ascii_control();
        if is_markup && !also_plain.contains(character) || begins_address(&text[..at], character) {
            _ = write!(out, "&#{};", u32::from(character));
        } else {
            out.push(character);
        }
    }
}

/// Keeps a written paragraph from opening a heading, a list, a container or an MDX statement.
pub(super) fn guard_start(paragraph: &mut String) {
    let rest = paragraph.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = paragraph.len() - rest.len();
    let is_statement = ["import", "export"].iter().any(|word| {
        paragraph.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    });
    if digits > 0 && rest.starts_with(['.', ')']) || paragraph.starts_with(['#', '-', '+']) {
        paragraph.insert(digits, '\\');
    } else if is_statement || paragraph.starts_with(['=', ':', '!', '?']) {
        let mut reference = String::new();
        push_reference(&mut reference, paragraph.remove(0));
        paragraph.insert_str(0, &reference);
    }
}
