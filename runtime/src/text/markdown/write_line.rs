//! A line as markdown. Where a site would misread markdown's own syntax, it gets the element.

use super::escape::{self, LinePosition};
use super::tree::{Inline, Line};

pub(super) fn push(out: &mut String, line: &Line, place: LinePosition) {
    let inlines = line.inlines();
    for (position, inline) in inlines.iter().enumerate() {
        let previous = position.checked_sub(1).map(|previous| &inlines[previous]);
        let next = inlines.get(position + 1);
        let stands_free = || stands_free(previous, next);
        match inline {
            Inline::Text(text) => escape::push_text(out, text, place),
            Inline::Code(code) => push_code(out, code, place),
            Inline::Emphasis(inner) => push_emphasis(out, ("*", "em"), inner, stands_free(), place),
            Inline::Strong(inner) => {
                push_emphasis(out, ("**", "strong"), inner, stands_free(), place);
            }
            Inline::Link { target, label } => push_link(out, target, label, place),
            Inline::Break => out.push_str("<br />"),
            Inline::Anchor(id) => push_anchor(out, id),
        }
    }
}

pub(super) fn push_anchor(out: &mut String, id: &str) {
    out.push_str("<a id=\"");
    escape::push_inert(out, id, "_-.:%");
    out.push_str("\"></a>");
}

/// Whether every parser takes `*` for emphasis between these two neighbours.
fn stands_free(previous: Option<&Inline>, next: Option<&Inline>) -> bool {
    let opens = |it: &Inline| matches!(it, Inline::Text(text) if text.ends_with([' ', '(', '"']));
    let closes = |it: &Inline| matches!(it, Inline::Text(text) if text.starts_with([' ', ')', '"', '.', ',', ':', ';', '!', '?']));
    previous.is_none_or(opens) && next.is_none_or(closes)
}

fn push_emphasis(
    out: &mut String,
    (stars, element): (&str, &str),
    inner: &Line,
    stands_free: bool,
    place: LinePosition,
) {
    let mut text = String::new();
    push(&mut text, inner, LinePosition { in_emphasis: true, ..place });
    if stands_free && !place.in_emphasis && text.trim() == text {
        out.extend([stars, &text, stars]);
    } else {
        out.extend(["<", element, ">", &text, "</", element, ">"]);
    }
}

fn push_link(out: &mut String, target: &str, label: &Line, place: LinePosition) {
    // It would make an image of the link.
    if out.ends_with('!') {
        out.pop();
        escape::push_reference(out, '!');
    }
    out.push('[');
    push(out, label, LinePosition { in_link: true, ..place });
    out.push_str("](");
    // A reference in a target is decoded, so that `&colon;` could spell a scheme.
    out.push_str(&if target.contains(';') { target.replace('&', "&amp;") } else { target.into() });
    out.push(')');
}

fn push_code(out: &mut String, code: &str, place: LinePosition) {
    // Vue and mdBook read `{{` in a span, VitePress and MkDocs read comments there, and parsers
    // disagree on a pipe in a cell and on a backslash before a backtick.
    let is_misread = ["{{", "<!--", "\\`"].iter().any(|trap| code.contains(trap))
        || code.ends_with('\\')
        || out.ends_with('`')
        || place.in_cell && code.contains('|')
        || place.in_heading && code.contains(['{', '}'])
        || place.in_link && code.contains(['[', ']']);
    if is_misread {
        out.push_str("<code>");
        escape::push_inert(out, code, ",=");
        return out.push_str("</code>");
    }
    let longest_run = longest_backtick_run(code);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    out.extend([&fence, padding, code, padding, &fence]);
}

pub(super) fn longest_backtick_run(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
