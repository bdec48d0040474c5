//! Doc comments where there is room for one line only.

use super::read::{self, Source};
use super::tree::{Block, Inline, Line};

/// A whole doc comment, or a note that is written like one.
pub(crate) fn comment(text: &str) -> Line {
    flat(read::blocks(text, Source::DocComment, 0))
}

/// The first paragraph of a doc comment, or the plain text `otherwise` if it has none.
pub(crate) fn summary(comment: &str, otherwise: &str) -> Line {
    summary_of(&read::blocks(comment, Source::DocComment, 0), otherwise)
}

/// As [`summary`], for a doc comment that has been read already.
pub(crate) fn summary_of(comment: &[Block], otherwise: &str) -> Line {
    match comment.iter().find(|block| matches!(block, Block::Paragraph(_))) {
        Some(paragraph) => flat(vec![paragraph.clone()]),
        None => Line::from(otherwise).trimmed(),
    }
}

fn flat(blocks: Vec<Block>) -> Line {
    let lines = blocks.into_iter().map(|block| match block {
        Block::Paragraph(line) => line,
        Block::Heading(heading) => Line::strong(heading.text),
        Block::Code { text, .. } => Line::code(Line::from(text).words().trim()),
        Block::Quote(inner) => flat(inner),
        Block::List { start, items } => {
            let item = |(position, item)| marker(start, position, "•").then(flat(item));
            Line::join((0..).zip(items).map(item), " ")
        }
        Block::Table(table) => {
            Line::join(table.rows.into_iter().map(|row| Line::join(row, ", ")), "; ")
        }
        Block::Rule => Line::new(),
    });
    let mut line = Line::join(lines, " ");
    line.rewrite(&mut |inline| if let Inline::Break = inline { " ".into() } else { inline.into() });
    line.trimmed()
}

pub(super) fn marker(start: Option<u64>, position: u64, bullet: &str) -> Line {
    start.map_or_else(|| format!("{bullet} "), |start| format!("{}. ", start + position)).into()
}
