//! The page while it is written, and what its sections write with.

use std::collections::HashSet;
use std::ops::Range;

use super::cases::distinct;
use super::section::{Section, link_to_code};
use super::settings::Page;
use super::topic::Topic;
use crate::describe::example::{self, Example, REQUEST_ID};
use crate::model::catalog::{Catalog, Entry};
use crate::text::json::Json;
use crate::text::markdown::slug;
use crate::text::markdown::tree::{Block, Heading, Inline, Line};
use crate::text::percent;

pub(super) struct Draft<'a> {
    pub(super) page: &'a Page<'a>,
    pub(super) catalog: &'a Catalog,
    pub(super) entries: Vec<&'static Entry>,
    pub(super) blocks: Vec<Block>,
    /// The codes that the page shows, in its order.
    pub(super) listed: Vec<Listed>,
    /// The codes that are in use or retired, in lower case, as some hosts compare anchors.
    reserved: HashSet<String>,
    anchored: HashSet<&'static str>,
}

#[cfg_attr(
    not(feature = "export"),
    expect(dead_code, reason = "only HTML has a list to jump from")
)]
pub(super) struct Listed {
    pub(super) code: &'static str,
    pub(super) statuses: String,
    pub(super) group: Option<&'static str>,
    /// Its section; empty if it has only a row.
    pub(super) blocks: Range<usize>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(page: &'a Page<'a>) -> Self {
        let catalog = page.catalog;
        let entries: Vec<_> = catalog.listed().collect();
        let codes = entries.iter().map(|entry| entry.code()).chain(catalog.retired());
        let reserved = codes.map(str::to_lowercase).collect();
        let (blocks, listed, anchored) = Default::default();
        Self { page, catalog, entries, blocks, listed, reserved, anchored }
    }

    pub(super) fn shows(&self, topic: Topic) -> bool {
        let has_its_title = |section: &Section| slug::common(&section.title) == topic.anchor();
        let is_replaced = matches!(topic, Topic::ByStatus | Topic::Handling)
            && self.page.sections.iter().any(has_its_title);
        !(is_replaced || self.page.omitted.contains(&topic.anchor()))
    }

    pub(super) fn paragraph(&mut self, line: Line) {
        self.blocks.extend((!line.is_empty()).then_some(Block::Paragraph(line)));
    }

    pub(super) fn heading(&mut self, level: u8, text: impl Into<Line>, anchor: Option<String>) {
        let text = text.into().trimmed();
        self.blocks.extend((!text.is_empty()).then_some(Block::Heading(Heading {
            level,
            text,
            anchor,
        })));
    }

    pub(super) fn open(&mut self, topic: Topic) {
        self.heading(2, topic.title(), Some(self.free_anchor(topic.anchor())));
    }

    /// Writes a table, unless it has no rows.
    pub(super) fn table<const N: usize>(&mut self, header: [&str; N], rows: Vec<[Line; N]>) {
        if !rows.is_empty() {
            let header = header.map(Line::from).into();
            self.blocks.push(Block::table(header, rows.into_iter().map(Vec::from)));
        }
    }

    pub(super) fn example_of(&self, entry: &'static Entry) -> Example {
        #[cfg(feature = "export")]
        let mut example = crate::generate::export::sample::example(entry);
        #[cfg(not(feature = "export"))]
        let mut example = Example::of(entry);
        example.status = example::status_of(entry).unwrap_or(example.status);
        self.request_id().clone_into(&mut example.request_id);
        example
    }

    /// The id in the examples. A user's generator is not called, as the page would differ each time.
    pub(super) fn request_id(&self) -> &'a str {
        let mut ids = self.page.sections.iter().filter_map(|section| section.request_ids.as_ref());
        let made_up = if ids.all(|ids| ids.are_uuids) { REQUEST_ID } else { "{request_id}" };
        self.page.request_id.as_deref().unwrap_or(made_up)
    }

    pub(super) fn example(&mut self, entry: &Entry, example: &Example) {
        let is_plain_text = self.catalog.envelope_of(entry).is_plain_text();
        self.blocks.push(match example.body(self.catalog) {
            Json::String(text) if is_plain_text => Block::code("text", &text),
            body => Block::code("json", &body.pretty()),
        });
    }

    pub(super) fn link(&self, label: impl Into<Line>, topic: Topic) -> Line {
        link(label.into(), &self.free_anchor(topic.anchor()))
    }

    /// A section's anchor, with `-reference` after it if a code has the same name.
    pub(super) fn free_anchor(&self, wanted: &str) -> String {
        let mut anchor = wanted.to_owned();
        while self.reserved.contains(&anchor) {
            anchor += "-reference";
        }
        anchor
    }

    /// The anchor of a layer's section. It is numbered if another section has the same one.
    pub(super) fn anchor_of_section(&self, position: usize) -> Option<String> {
        let sections = &self.page.sections;
        let wanted = sections[position].anchor?;
        let before = sections[..position].iter().filter(|it| it.anchor == Some(wanted)).count();
        let is_title = sections.iter().any(|section| slug::common(&section.title) == wanted);
        Some(match before + usize::from(is_title) {
            0 => self.free_anchor(wanted),
            taken => self.free_anchor(&format!("{wanted}-part-{}", taken + 1)),
        })
    }

    /// The target of the code's links, unless the page has it already.
    pub(super) fn claim(&mut self, code: &'static str) -> Option<String> {
        // A browser looks for a fragment as it is before it decodes it, so an id `%C3%A9` would
        // catch the links to `é`.
        let id = || if code.contains('%') { percent::code(code).into() } else { code.to_owned() };
        self.anchored.insert(code).then(id)
    }

    pub(super) fn anchor(&mut self, code: &'static str) -> Line {
        self.claim(code).map(|id| Inline::Anchor(id).into()).unwrap_or_default()
    }
}

pub(super) fn link(label: Line, anchor: &str) -> Line {
    Inline::Link { target: format!("#{anchor}"), label }.into()
}

/// The page's own words, with code between backticks. Never for a user's text.
pub(super) fn prose(text: &str) -> Line {
    let mut line = Line::new();
    for (position, piece) in text.split('`').enumerate() {
        line.append(if position % 2 == 0 { piece.into() } else { Line::code(piece) });
    }
    line
}

/// A link for each code, once.
pub(super) fn links_to_codes<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Line {
    let codes = distinct(entries.into_iter().map(Entry::code), |&code| code);
    Line::join(codes.map(link_to_code), ", ")
}
