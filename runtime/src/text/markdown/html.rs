//! From the tree to HTML.

use pulldown_cmark::Alignment;

use super::tree::{Block, Inline, Line, Table};

/// Text for an element, or for an attribute in double quotes.
pub(crate) fn push_text(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' => out.push_str("&quot;"),
            _ => out.push(character),
        }
    }
}

/// Writes a start tag with at most one attribute.
pub(crate) fn push_start(out: &mut String, element: &str, attribute: &str, value: Option<&str>) {
    out.extend(["<", element]);
    if let Some(value) = value {
        out.extend([" ", attribute, "=\""]);
        push_text(out, value);
        out.push('"');
    }
    out.push('>');
}

pub(crate) fn push_line(out: &mut String, line: &Line) {
    for inline in line.inlines() {
        match inline {
            Inline::Text(text) => push_text(out, text),
            Inline::Code(code) => {
                out.push_str("<code>");
                push_text(out, code);
                out.push_str("</code>");
            }
            Inline::Emphasis(inner) => push_element(out, "em", "", None, inner),
            Inline::Strong(inner) => push_element(out, "strong", "", None, inner),
            Inline::Link { target, label } => push_element(out, "a", "href", Some(target), label),
            Inline::Break => out.push_str("<br>"),
            Inline::Anchor(id) => push_element(out, "a", "id", Some(id), &Line::new()),
        }
    }
}

pub(crate) fn push_element(
    out: &mut String,
    element: &str,
    attribute: &str,
    value: Option<&str>,
    content: &Line,
) {
    push_start(out, element, attribute, value);
    push_line(out, content);
    out.extend(["</", element, ">"]);
}

pub(crate) fn push_blocks(out: &mut String, blocks: &[Block]) {
    for block in blocks {
        match block {
            Block::Paragraph(line) => push_element(out, "p", "", None, line),
            Block::Heading(heading) => {
                let element = format!("h{}", heading.level);
                push_element(out, &element, "id", heading.anchor.as_deref(), &heading.text);
            }
            Block::Code { language, text } => {
                let class = (!language.is_empty()).then(|| format!("language-{language}"));
                out.push_str("<pre>");
                push_start(out, "code", "class", class.as_deref());
                push_text(out, text);
                out.push_str("</code></pre>");
            }
            Block::Quote(inner) => {
                out.push_str("<blockquote>\n");
                push_blocks(out, inner);
                out.push_str("</blockquote>");
            }
            Block::List { start, items } => push_list(out, *start, items),
            Block::Table(table) => push_table(out, table),
            Block::Rule => out.push_str("<hr>"),
        }
        out.push('\n');
    }
}

fn push_list(out: &mut String, start: Option<u64>, items: &[Vec<Block>]) {
    let element = if start.is_some() { "ol" } else { "ul" };
    let start = start.filter(|&start| start != 1).map(|start| start.to_string());
    push_start(out, element, "start", start.as_deref());
    for item in items {
        out.push_str("\n<li>");
        match item.as_slice() {
            [Block::Paragraph(line), rest @ ..] => {
                push_line(out, line);
                out.extend((!rest.is_empty()).then_some('\n'));
                push_blocks(out, rest);
            }
            blocks => push_blocks(out, blocks),
        }
        out.push_str("</li>");
    }
    out.extend(["\n</", element, ">"]);
}

fn push_table(out: &mut String, table: &Table) {
    out.push_str("<table>\n<thead>");
    for (position, row) in table.rows.iter().enumerate() {
        out.push_str("<tr>");
        for (cell, alignment) in row.iter().zip(&table.alignments) {
            let class = match alignment {
                Alignment::None | Alignment::Left => None,
                Alignment::Center => Some("center"),
                Alignment::Right => Some("right"),
            };
            push_element(out, if position == 0 { "th" } else { "td" }, "class", class, cell);
        }
        out.push_str(if position == 0 { "</tr></thead>\n<tbody>\n" } else { "</tr>\n" });
    }
    out.push_str("</tbody>\n</table>");
}
