//! The table by status, and the section on what the error layer answers for a bare status.

use std::collections::{BTreeMap, HashSet};

use http::StatusCode;

use super::draft::{Draft, links_to_codes};
use super::section::link_to_code;
use super::topic::Topic;
use crate::model::catalog::{Entry, Fallback};
use crate::model::status::reason_phrase;
use crate::text::markdown::tree::{Block, Line};

/// What frameworks and middleware commonly answer on their own.
const COMMON: [u16; 14] = [400, 401, 403, 404, 405, 408, 413, 415, 422, 429, 500, 502, 503, 504];

impl Draft<'_> {
    pub(super) fn table_by_status(&mut self) {
        let mut by_status: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &entry in &self.entries {
            by_status.entry(entry.status()).or_default().push(entry);
        }
        if by_status.is_empty() {
            return;
        }
        self.open(Topic::ByStatus);
        let row = |(status, entries): (StatusCode, Vec<&Entry>)| {
            let number = status.as_u16();
            [format!("{number} {}", reason_phrase(number)).into(), links_to_codes(entries)]
        };
        self.table(["Status", "Codes"], by_status.into_iter().map(row).collect());
        if self.shows(Topic::OtherStatuses) {
            let others = self.link("other failures", Topic::OtherStatuses);
            self.paragraph(Line::from("See also ").then(others).then("."));
        }
    }

    pub(super) fn other_statuses(&mut self) {
        self.open(Topic::OtherStatuses);
        self.paragraph(Line::from(
            "A request that fails outside an endpoint, as with an unknown path or a timeout, gets \
             its code from the status:",
        ));
        let declared: HashSet<_> = self.entries.iter().map(|entry| entry.code()).collect();
        let sent: HashSet<_> = self.entries.iter().map(|it| (it.code(), it.status())).collect();
        let item = |draft: &mut Self, statuses: String, entry: &Entry| {
            let code = match entry.code() {
                code if sent.contains(&(code, entry.status())) => link_to_code(code),
                // The code's section is about another status, so a link would mislead.
                code if declared.contains(code) => Line::code(code),
                // The code has no section, so its `docs_url` lands here.
                code => draft.anchor(code).then(Line::code(code)),
            };
            vec![Block::Paragraph(Line::from(statuses).then(": ").then(code))]
        };

        let (mut items, mut rare) = (Vec::new(), Vec::new());
        for class in [4, 5] {
            let (mut rest, items_before, rare_before) = (None, items.len(), rare.len());
            for number in class * 100..(class + 1) * 100 {
                let status = StatusCode::from_u16(number).ok();
                let Some(entry) = status.and_then(|status| self.catalog.fallback_for(status))
                else {
                    continue;
                };
                let phrase = reason_phrase(number);
                match entry.fallback() {
                    Some(Fallback::Class) => rest = Some(entry),
                    // All unregistered statuses of a class have the phrase of its last.
                    None if phrase == reason_phrase(class * 100 + 99) => rest = Some(entry),
                    None if !COMMON.contains(&number)
                        && entry.code() == self.catalog.case.code_of(phrase) =>
                    {
                        rare.push(entry);
                    }
                    _ => items.push(item(self, number.to_string(), entry)),
                }
            }
            let statuses = match (rare.len() > rare_before, items.len() > items_before) {
                (true, _) => format!("Unregistered {class}xx"),
                (false, true) => format!("Any other {class}xx"),
                (false, false) => format!("Any {class}xx"),
            };
            items.extend(rest.map(|entry| item(self, statuses, entry)));
        }
        self.blocks.push(Block::List { start: None, items });
        self.rare_statuses(&rare, &declared);
    }

    /// One sentence gives the rule, and has the anchors at which their `docs_url`s land.
    fn rare_statuses(&mut self, rare: &[&'static Entry], declared: &HashSet<&str>) {
        let undeclared = || rare.iter().filter(|entry| !declared.contains(entry.code()));
        let Some(example) = undeclared().next().or(rare.first()) else { return };
        // The other class may have one code for all its statuses.
        let class = |entry: &Entry| entry.status().as_u16() / 100;
        let kind = match rare.iter().all(|entry| class(entry) == class(example)) {
            true => format!("{}xx", class(example)),
            false => "status".to_owned(),
        };
        let rule = format!("A rarer {kind} has its standard name as its code, such as ");
        let mut line = Line::from(rule)
            .then(Line::code(example.code()))
            .then(format!(" for {}.", example.status().as_u16()));
        for entry in undeclared() {
            line.append(self.anchor(entry.code()));
        }
        self.paragraph(line);
    }
}
