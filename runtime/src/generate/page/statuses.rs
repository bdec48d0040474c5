//! The page's section on what the error layer answers for a bare status.

use std::collections::HashSet;

use http::StatusCode;

use super::draft::Draft;
use super::section::link_to_code;
use super::topic::Topic;
use crate::model::catalog::{Entry, Fallback};
use crate::model::status::reason_phrase;
use crate::text::markdown::tree::Line;

/// What frameworks and middleware commonly answer on their own.
const COMMON: [u16; 14] = [400, 401, 403, 404, 405, 408, 413, 415, 422, 429, 500, 502, 503, 504];

impl Draft<'_> {
    pub(super) fn other_statuses(&mut self) {
        self.open(Topic::OtherStatuses);
        self.paragraph(Line::from(
            "Some requests fail before or outside an endpoint's own logic: an unknown path, a \
             wrong method, a body that cannot be read, a timeout. They are answered in the same \
             shape, with a code that follows from the status.",
        ));
        let declared: HashSet<_> = self.entries.iter().map(|entry| entry.code()).collect();
        let sent: HashSet<_> = self.entries.iter().map(|it| (it.code(), it.status())).collect();
        let show = |draft: &mut Self, entry: &Entry| match entry.code() {
            code if sent.contains(&(code, entry.status())) => link_to_code(code),
            // Its section is about another status.
            code if declared.contains(code) => Line::code(code),
            // Its `docs_url` leads here.
            code => draft.anchor(code).then(Line::code(code)),
        };

        let (mut rows, mut rare) = (Vec::new(), Vec::new());
        for class in [4, 5] {
            let (mut rest, rows_before, rare_before) = (None, rows.len(), rare.len());
            for number in class * 100..(class + 1) * 100 {
                let status = StatusCode::from_u16(number).ok();
                let Some(entry) = status.and_then(|status| self.catalog.fallback_for(status))
                else {
                    continue;
                };
                let phrase = reason_phrase(number);
                match entry.fallback() {
                    Some(Fallback::Class) => rest = Some(entry),
                    // The last status of a class has no phrase of its own.
                    None if phrase == reason_phrase(class * 100 + 99) => rest = Some(entry),
                    None if !COMMON.contains(&number)
                        && entry.code() == self.catalog.case.code_of(phrase) =>
                    {
                        rare.push(entry);
                    }
                    _ => rows.push([format!("{number} {phrase}").into(), show(self, entry)]),
                }
            }
            let statuses = match (rare.len() > rare_before, rows.len() > rows_before) {
                (true, _) => format!("A {class}xx without a standard name"),
                (false, true) => format!("Any other {class}xx"),
                (false, false) => format!("Any {class}xx"),
            };
            rows.extend(rest.map(|entry| [statuses.into(), show(self, entry)]));
        }
        self.table(["Status", "Code"], rows);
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
