//! Doc comments as the exports need them: safe markdown for OpenAPI, plain text for modules.

use super::read::{self, Source};
use super::tree::{Block, Inline, Line};
use super::{flatten, write};

/// Viewers show a description under a heading of about this level.
const LEVEL: u8 = 3;

pub(crate) fn description(comment: &str) -> String {
    write::blocks(&read::blocks(comment, Source::DocComment, LEVEL))
}

/// The first paragraph of a doc comment on one line, or the plain text `otherwise` if it has none.
pub(crate) fn summary_markdown(comment: &str, otherwise: &str) -> String {
    write::line(&flatten::summary(comment, otherwise))
}

/// As [`summary_markdown`], in the form of [`plain`].
pub(crate) fn summary_plain(comment: &str, otherwise: &str) -> String {
    plain_line(&flatten::summary(comment, otherwise))
}

/// Text with nothing escaped. Code stands in backticks, and a target behind its label.
pub(crate) fn plain(comment: &str) -> String {
    plain_blocks(&read::blocks(comment, Source::DocComment, LEVEL), "\n\n")
}

fn plain_blocks(blocks: &[Block], gap: &str) -> String {
    let texts = blocks.iter().map(|block| match block {
        Block::Paragraph(line) => plain_line(line),
        Block::Heading(heading) => plain_line(&heading.text),
        Block::Code { text, .. } => format!("    {}", text.replace('\n', "\n    ")),
        Block::Quote(inner) => plain_blocks(inner, gap),
        Block::List { start, items } => {
            let item = |(position, item): (u64, &Vec<Block>)| {
                let text = plain_blocks(item, "\n").replace('\n', "\n  ");
                flatten::marker(*start, position, "-").words() + &text
            };
            (0..).zip(items).map(item).collect::<Vec<_>>().join("\n")
        }
        Block::Table(table) => {
            let row = |row: &Vec<Line>| row.iter().map(plain_line).collect::<Vec<_>>().join(" | ");
            table.rows.iter().map(row).collect::<Vec<_>>().join("\n")
        }
        Block::Rule => "---".to_owned(),
    });
    texts.collect::<Vec<_>>().join(gap)
}

fn plain_line(line: &Line) -> String {
    let texts = line.inlines().iter().map(|inline| match inline {
        Inline::Text(text) => text.clone(),
        Inline::Code(code) => format!("`{code}`"),
        Inline::Emphasis(inner) | Inline::Strong(inner) => plain_line(inner),
        Inline::Link { target, label } => match plain_line(label) {
            // Away from the page, a relative target leads nowhere.
            label if !target.contains(':') || target.ends_with(&label) => label,
            label => format!("{label} ({target})"),
        },
        Inline::Break => " ".to_owned(),
        Inline::Anchor(_) => String::new(),
    });
    texts.collect()
}
