//! The page's section on what the error layer answers for a bare status.

use std::collections::HashSet;

use http::StatusCode;

use super::page::{Page, Section, code_link};
use super::text;
use crate::catalog::{Entry, Fallback};
use crate::status::reason_phrase;

/// What frameworks and middleware commonly answer on their own.
const COMMON: [u16; 14] = [400, 401, 403, 404, 405, 408, 413, 415, 422, 429, 500, 502, 503, 504];

impl Page<'_> {
    pub(super) fn other_statuses(&mut self) {
        self.heading(Section::OtherStatuses);
        self.block(
            "Some requests fail before or outside an endpoint's own logic: an unknown path, a \
             wrong method, a body that cannot be read, a timeout. They are answered in the same \
             shape, with a code that follows from the status.",
        );
        let declared: HashSet<_> = self.entries.iter().map(|entry| entry.code()).collect();
        let sent: HashSet<_> = self.entries.iter().map(|it| (it.code(), it.status())).collect();
        let show = |page: &mut Self, entry: &Entry| match entry.code() {
            code if sent.contains(&(code, entry.status())) => code_link(code),
            // Its section is about another status.
            code if declared.contains(code) => text::code_in_cell(code),
            // Its `docs_url` leads here.
            code => page.anchor(code) + &text::code_in_cell(code),
        };

        let (mut rows, mut rare) = (Vec::new(), Vec::new());
        for class in [4, 5] {
            let mut rest = None;
            let rows_before = rows.len() + rare.len();
            for number in class * 100..(class + 1) * 100 {
                let status = StatusCode::from_u16(number).ok();
                let Some(entry) = status.and_then(|status| self.catalog.fallback_for(status))
                else {
                    continue;
                };
                // The last status of a class has no phrase of its own.
                let is_unnamed = reason_phrase(number) == reason_phrase(class * 100 + 99);
                match entry.fallback() {
                    Some(Fallback::Class) => rest = Some(entry),
                    None if is_unnamed => rest = Some(entry),
                    None if !COMMON.contains(&number) => {
                        rare.push(format!("{number}\u{a0}{}", show(self, entry)));
                    }
                    _ => rows
                        .push([format!("{number} {}", reason_phrase(number)), show(self, entry)]),
                }
            }
            let other = if rows.len() + rare.len() > rows_before { " other" } else { "" };
            rows.extend(rest.map(|entry| [format!("Any{other} {class}xx"), show(self, entry)]));
        }
        self.table(["Status", "Code"], &rows);
        if !rare.is_empty() {
            self.block(&format!(
                "These rarer statuses have codes of their own: {}.",
                rare.join(", ")
            ));
        }
    }
}
