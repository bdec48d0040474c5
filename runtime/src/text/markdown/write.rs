//! From the tree to one markdown that GitHub, MDX, VitePress, MkDocs and mdBook show alike.

use pulldown_cmark::Alignment;

use super::escape::{self, LinePosition};
use super::tree::{Block, Heading, Line, Table};
use super::write_line;

/// Markdown has no list numbers of more than nine digits.
const HIGHEST_NUMBER: u64 = 999_999_999;

/// The blocks, with no line break at the end.
pub(crate) fn blocks<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> String {
    joined(blocks, "\n\n", false)
}

/// A line that is safe at the start of a paragraph, and after it.
pub(crate) fn line(line: &Line) -> String {
    let mut text = String::new();
    write_line::push(&mut text, line, LinePosition::default());
    escape::guard_start(&mut text);
    text
}

fn joined<'a>(blocks: impl IntoIterator<Item = &'a Block>, gap: &str, is_nested: bool) -> String {
    let (mut out, mut previous) = (String::new(), None);
    for block in blocks {
        match (previous.replace(block), block) {
            (None, _) => {}
            // With only a blank line between them, MkDocs would make one of the two.
            (Some(Block::List { .. }), Block::List { .. })
            | (Some(Block::Quote(_)), Block::Quote(_)) => out.push_str("\n\n<p></p>\n\n"),
            _ => out.push_str(gap),
        }
        match block {
            Block::Paragraph(text) => out += &line(text),
            Block::Heading(heading) => push_heading(&mut out, heading),
            Block::Code { language, text } => push_code(&mut out, language, text, is_nested),
            Block::Quote(inner) => {
                push_indented(&mut out, "> ", "> ", &joined(inner, "\n\n", true))
            }
            Block::List { start, items } => push_list(&mut out, *start, items),
            Block::Table(table) => push_table(&mut out, table),
            Block::Rule => out.push_str("***"),
        }
    }
    out
}

fn push_heading(out: &mut String, heading: &Heading) {
    out.extend(["#".repeat(heading.level.into()).as_str(), " "]);
    if let Some(anchor) = &heading.anchor {
        write_line::push_anchor(out, anchor);
    }
    write_line::push(
        out,
        &heading.text,
        LinePosition { in_heading: true, ..LinePosition::default() },
    );
}

fn push_code(out: &mut String, language: &str, text: &str, is_nested: bool) {
    // mdBook and VitePress run these inside a fence too, and two of them read files.
    let has_directive = text.split("{{").skip(1).any(|rest| rest.trim_start().starts_with('#'))
        || text.contains("{{{")
        || text.contains("@include")
        || text.contains("!code");
    // MkDocs knows no fence in a list or a quote, and MDX no indented code.
    if is_nested || has_directive {
        out.push_str("<pre><code>");
        for (position, line) in text.split('\n').enumerate() {
            // MDX drops the spaces after a line break, though not those after an element.
            let line_break = if line.starts_with([' ', '\t']) { "<br />" } else { "&#10;" };
            out.push_str(if position == 0 { "" } else { line_break });
            escape::push_inert(out, line, "!\"#%'()+,-./:;=?@^");
        }
        return out.push_str("</code></pre>");
    }
    let fence = "`".repeat(write_line::longest_backtick_run(text).max(2) + 1);
    out.extend([&fence, language, "\n", text, "\n", &fence]);
}

fn push_list(out: &mut String, start: Option<u64>, items: &[Vec<Block>]) {
    let gap = if is_tight(items) { "\n" } else { "\n\n" };
    for (position, item) in (0..).zip(items) {
        let marker = match start {
            Some(start) => format!("{}. ", (start + position).min(HIGHEST_NUMBER)),
            None => "- ".to_owned(),
        };
        let mut text = joined(item, gap, true);
        // Parsers disagree on any other block beside a marker.
        match item.first() {
            Some(Block::Paragraph(_)) => {}
            Some(_) => text.insert_str(0, "&nbsp;\n\n"),
            None => text.push_str("&nbsp;"),
        }
        out.push_str(if position == 0 { "" } else { gap });
        // MkDocs nests by four spaces, and CommonMark by the marker's width or a little more.
        push_indented(out, &marker, &" ".repeat(marker.len().max(4)), &text);
    }
}

/// Whether a list needs no blank lines.
fn is_tight(items: &[Vec<Block>]) -> bool {
    items.iter().all(|item| match item.as_slice() {
        [] | [Block::Paragraph(_)] => true,
        [Block::Paragraph(_), Block::List { start: None | Some(1), items }] => is_tight(items),
        _ => false,
    })
}

fn push_indented(out: &mut String, first: &str, later: &str, text: &str) {
    for (position, line) in text.split('\n').enumerate() {
        let (line_break, prefix) = if position == 0 { ("", first) } else { ("\n", later) };
        out.extend([line_break, if line.is_empty() { prefix.trim_end() } else { prefix }, line]);
    }
}

fn push_table(out: &mut String, table: &Table) {
    for (position, row) in table.rows.iter().enumerate() {
        out.push_str(if position == 0 { "|" } else { "\n|" });
        for cell in row {
            out.push(' ');
            write_line::push(out, cell, LinePosition { in_cell: true, ..LinePosition::default() });
            out.push_str(" |");
        }
        if position == 0 {
            out.push_str("\n|");
            out.extend(table.alignments.iter().map(|alignment| match alignment {
                Alignment::None => "---|",
                Alignment::Left => ":--|",
                Alignment::Center => ":-:|",
                Alignment::Right => "--:|",
            }));
        }
    }
}
