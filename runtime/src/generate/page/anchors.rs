//! Keeps each id on a built page once, and each link's target on it.

use std::collections::HashSet;

use super::topic::Topic;
use crate::text::markdown::slug;
use crate::text::markdown::tree::{Block, Heading, Inline, Line};
use crate::text::percent;

/// The ids that the page sets itself.
pub(super) fn written(blocks: &[Block]) -> Vec<&str> {
    fn of_line(line: &Line) -> impl Iterator<Item = &str> {
        line.inlines().iter().filter_map(|inline| match inline {
            Inline::Anchor(id) => Some(id.as_str()),
            _ => None,
        })
    }
    let mut ids = Vec::new();
    for block in blocks {
        match block {
            Block::Heading(heading) => ids.extend(heading.anchor.as_deref()),
            Block::Paragraph(line) => ids.extend(of_line(line)),
            Block::List { items, .. } => ids.extend(items.iter().flat_map(|item| written(item))),
            Block::Table(table) => ids.extend(table.rows.iter().flatten().flat_map(of_line)),
            _ => {}
        }
    }
    ids
}

/// Each target by which a link may lead into these blocks.
pub(super) fn targets(blocks: &[Block]) -> HashSet<String> {
    let mut targets = HashSet::new();
    for id in written(blocks) {
        targets.extend([percent::code(id), percent::link(id)].map(|id| format!("#{id}")));
    }
    for block in blocks {
        if let Block::Heading(heading) = block {
            let slugs = slug::on_any_site(&heading.text.words());
            targets.extend(slugs.iter().map(|slug| format!("#{}", percent::link(slug))));
        }
    }
    targets
}

pub(super) fn unlink(blocks: &mut [Block], is_unwanted: &dyn Fn(&str) -> bool) {
    for block in blocks {
        block.each_line(&mut |line| line.unlink(is_unwanted));
    }
}

/// Whether every site gives the heading its anchor anyway, as the id that it makes of the text.
fn spells_its_anchor(heading: &Heading) -> bool {
    slug::on_any_site(&heading.text.words()) == heading.anchor.as_slice()
}

/// For markdown. Where a site will make a heading's anchor itself, writing it out too would repeat
/// the id. Such a heading gets its topic's alias instead.
pub(super) fn leave_to_sites(blocks: &mut [Block]) {
    let taken = targets(blocks);
    for block in blocks {
        if let Block::Heading(heading) = block
            && spells_its_anchor(heading)
            && let Some(anchor) = heading.anchor.take()
        {
            let topic = Topic::ALL.into_iter().find(|topic| anchor.starts_with(topic.anchor()));
            let alias =
                topic.and_then(Topic::alias).filter(|it| !taken.contains(&format!("#{it}")));
            heading.anchor = alias.map(str::to_owned);
        }
    }
}

/// Adds "(reference)" to each heading whose id on some site would be another element's anchor.
pub(super) fn keep_headings_off_anchors(blocks: &mut [Block]) {
    let ids: HashSet<_> = written(blocks).into_iter().map(str::to_lowercase).collect();
    let stems: HashSet<_> = ids.iter().filter_map(|id| slug::stem(id)).collect();
    // MkDocs numbers an empty id from the first.
    let mut seen = HashSet::from([String::new()]);
    for block in blocks {
        let Block::Heading(heading) = block else { continue };
        loop {
            let slugs = slug::on_any_site(&heading.text.words());
            let clashes = |slug: &String| {
                ids.contains(slug) || stems.contains(slug.as_str()) && seen.contains(slug)
            };
            if spells_its_anchor(heading) || !slugs.iter().any(clashes) {
                break seen.extend(slugs);
            }
            heading.text.push_text(" (reference)");
        }
    }
}
