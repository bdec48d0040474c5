//! The page's table of codes, and its section for each.

use std::collections::HashMap;

use super::cases::{Case, distinct};
use super::draft::{Draft, Listed, prose};
use super::section::link_to_code;
use super::table;
use super::topic::Topic;
use crate::describe::{EntryAnalysis, Presence, example};
use crate::model::catalog::{Detail, Entry, ExampleOf};
use crate::model::envelope::Declaration;
use crate::text::json::Json;
use crate::text::markdown::flatten;
use crate::text::markdown::read::{self, Source};
use crate::text::markdown::tree::{Block, Line};

/// The heading of the codes that lack the tag, and of those that have it with this value.
const OTHER: &str = "Other";

/// The codes under one heading, each with its entries.
struct Group {
    title: Option<&'static str>,
    codes: Vec<(&'static str, Vec<&'static Entry>)>,
}

impl Draft<'_> {
    fn groups(&self) -> Vec<Group> {
        let (mut groups, mut positions) = (Vec::new(), HashMap::new());
        let mut untagged = Vec::new();
        for (code, entries) in self.catalog.entries_by_code() {
            let name = self.page.group_tag.as_deref();
            let title = entries.iter().find_map(|entry| entry.tag(name?));
            let Some(title) = title.filter(|title| !title.trim().is_empty()) else {
                untagged.push((code, entries));
                continue;
            };
            let position = *positions.entry(title).or_insert_with(|| {
                groups.push(Group { title: Some(title), codes: Vec::new() });
                groups.len() - 1
            });
            groups[position].codes.push((code, entries));
        }
        if !untagged.is_empty() {
            let title = (!groups.is_empty()).then_some(OTHER);
            let tagged = positions.get(OTHER).map(|&position| groups.remove(position).codes);
            let codes = tagged.into_iter().flatten().chain(untagged).collect();
            groups.push(Group { title, codes });
        }
        groups
    }

    pub(super) fn table_of_codes(&mut self) {
        if self.entries.is_empty() {
            return;
        }
        self.open(Topic::Table);
        // Without their sections, the codes' rows are where a `docs_url` lands.
        let has_anchors = self.shows(Topic::Table) && !self.shows(Topic::Codes);
        for Group { title: group, codes } in self.groups() {
            self.heading(3, group.unwrap_or_default(), None);
            let mut rows = Vec::new();
            for (code, entries) in codes {
                if has_anchors {
                    self.listed.push(Listed {
                        code,
                        statuses: statuses(&entries),
                        group,
                        blocks: 0..0,
                    });
                }
                for case in Case::all(self.catalog, &entries) {
                    let name = match has_anchors {
                        true => self.anchor(code).then(Line::code(code)),
                        false => link_to_code(code),
                    };
                    let mark = case.deprecation().map(|_| Line::strong("Deprecated."));
                    let meaning = Line::join(mark.into_iter().chain([summary(&case)]), " ");
                    rows.push(table::row(name, &case, meaning));
                }
            }
            self.table(table::HEADER, rows);
        }
    }

    pub(super) fn sections_of_codes(&mut self) {
        if self.entries.is_empty() {
            return;
        }
        self.open(Topic::Codes);
        let mut shown =
            self.entries.iter().filter(|it| needs_example(EntryAnalysis::new(self.catalog, it)));
        if shown.any(|entry| has_blank(&self.example_of(entry).body(self.catalog))) {
            self.paragraph(prose("`{name}` stands for a value that varies."));
        }
        let envelopes = self.catalog.envelopes();
        for Group { title: group, codes } in self.groups() {
            self.heading(3, group.unwrap_or_default(), None);
            for (code, entries) in codes {
                let (start, statuses) = (self.blocks.len(), statuses(&entries));
                let level = if group.is_some() { 4 } else { 3 };
                // With the statuses in it, the id that a site makes of the heading is not the anchor.
                let anchor = self.claim(code);
                self.heading(level, Line::code(code).then(format!(" ({statuses})")), anchor);
                self.cases(&entries, level, &envelopes);
                if self.shows(Topic::Codes) {
                    self.listed.push(Listed {
                        code,
                        statuses,
                        group,
                        blocks: start..self.blocks.len(),
                    });
                }
            }
        }
    }

    fn cases(&mut self, entries: &[&'static Entry], level: u8, envelopes: &[&Declaration]) {
        let cases = Case::all(self.catalog, entries);
        if let [only] = &cases[..] {
            return self.case(only, level, envelopes);
        }
        for (number, case) in (1..).zip(&cases) {
            let status = case.first().status().as_u16();
            self.heading(level + 1, format!("Case {number}: status {status}"), None);
            self.case(case, level + 1, envelopes);
        }
    }

    fn case(&mut self, case: &Case<'_>, level: u8, envelopes: &[&Declaration]) {
        if let Some(note) = case.deprecation() {
            let notice = Line::join([Line::strong("Deprecated."), flatten::comment(note)], " ");
            self.blocks.push(Block::Quote(vec![Block::Paragraph(notice)]));
        }
        let blocks = case.descriptions().flat_map(|it| read::blocks(it, Source::DocComment, level));
        match Vec::from_iter(blocks) {
            description if description.is_empty() => self.paragraph(summary(case)),
            description => self.description(description, level),
        }
        self.facts(case, envelopes);
        let shown = case.analyses().filter(|&it| needs_example(it)).map(|it| it.entry);
        let members =
            |it: &&Entry| (Vec::from_iter(it.details().iter().map(Detail::key)), it.has_issues());
        for entry in distinct(shown, members) {
            self.example(entry, &self.example_of(entry));
        }
    }

    /// Writes a doc comment. If it has headings or ends in a list, a heading or a line sets off the
    /// facts that follow, which would otherwise look like a part of it.
    fn description(&mut self, blocks: Vec<Block>, level: u8) {
        let has_heading = blocks.iter().any(|block| matches!(block, Block::Heading(_)));
        let ends_in_list = matches!(blocks.last(), Some(Block::List { .. }));
        self.blocks.extend(blocks);
        if has_heading {
            self.heading(level + 1, "The response", None);
        } else if ends_in_list {
            self.paragraph("The response:".into());
        }
    }

    pub(super) fn old_codes(&mut self) {
        let deprecated = Case::all(self.catalog, &self.entries).into_iter().filter_map(|case| {
            let state =
                ["Deprecated, and still sent.".into(), flatten::comment(case.deprecation()?)];
            Some([link_to_code(case.first().code()), Line::join(state, " ")])
        });
        let mut rows: Vec<_> = deprecated.collect();
        for code in self.catalog.retired() {
            let state = "Retired. It is no longer sent, and will not be used again.";
            rows.push([self.anchor(code).then(Line::code(code)), state.into()]);
        }
        if !rows.is_empty() {
            self.open(Topic::OldCodes);
            self.table(["Code", "State"], rows);
        }
    }
}

/// The first paragraph of the first doc comment, or else the message.
fn summary(case: &Case<'_>) -> Line {
    flatten::summary(case.descriptions().next().unwrap_or_default(), case.first().message())
}

/// Whether the entry's body has more to show than the example in the section on the body.
fn needs_example(analysis: EntryAnalysis<'_>) -> bool {
    let entry = analysis.entry;
    !entry.details().is_empty()
        || entry.has_issues()
        || analysis.own_wait() != Presence::Never && entry.example(ExampleOf::RetryAfter).is_some()
        || example::has_declared_values(entry)
}

fn statuses(entries: &[&Entry]) -> String {
    let mut statuses: Vec<_> =
        entries.iter().map(|entry| entry.status().as_str().to_owned()).collect();
    statuses.sort();
    statuses.dedup();
    statuses.join(", ")
}

/// Whether an example has a `{name}` for want of a value.
fn has_blank(json: &Json) -> bool {
    let is_blank = |text: &str| text.split_once('{').is_some_and(|(_, rest)| rest.contains('}'));
    match json {
        Json::Literal(_) => false,
        Json::String(text) => is_blank(text),
        Json::Array(items) => items.iter().any(has_blank),
        Json::Object(members) => {
            members.iter().any(|(key, value)| is_blank(key) || has_blank(value))
        }
    }
}
