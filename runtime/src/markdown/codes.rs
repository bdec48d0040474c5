//! The page's table of codes, and its section for each.

use std::collections::HashSet;

use super::page::{Page, Section, code_link};
use super::{blocks, retrying, table, text};
use crate::catalog::{Detail, DetailType, Entry, Fallback, Retry};
use crate::envelope::Value;
use crate::envelope::parts::{Holds, Notation};
use crate::example::Example;
use crate::status::reason_phrase;

impl Page<'_> {
    pub(super) fn table_of_codes(&mut self) {
        if self.entries.is_empty() {
            return;
        }
        self.heading(Section::Table);
        let row = |entry: &&Entry| {
            let mark = if entry.deprecation().is_some() { "**Deprecated.** " } else { "" };
            [
                code_link(entry.code()),
                entry.status().as_str().to_owned(),
                text::prose_in_cell(entry.retry_note()),
                mark.to_owned() + &text::prose_in_cell(table::summary(entry)),
            ]
        };
        let rows: Vec<_> = self.entries.iter().map(row).collect();
        self.table(["Code", "HTTP", "Retry", "Meaning"], &rows);
    }

    pub(super) fn sections_of_codes(&mut self) {
        if self.entries.is_empty() {
            return;
        }
        self.heading(Section::Codes);
        if self.entries.iter().any(|entry| entry.has_placeholders() || !entry.details().is_empty())
        {
            self.block("In the examples, `{name}` stands for a value that varies.");
        }
        for (code, entries) in self.catalog.entries_by_code() {
            let anchor = self.anchor(code);
            self.block(&format!("### {anchor}{}", text::code(code)));
            if entries.len() > 1 {
                self.block(&format!("This code is sent in {} cases.", entries.len()));
            }
            for (position, &entry) in entries.iter().enumerate() {
                if entries.len() > 1 {
                    let (number, status) = (position + 1, entry.status().as_u16());
                    self.block(&format!("#### Case {number}: status {status}"));
                }
                self.entry(entry);
            }
        }
    }

    fn entry(&mut self, entry: &'static Entry) {
        if let Some(note) = entry.deprecation() {
            self.block(&format!("> **Deprecated.** {}", text::prose(note)));
        }
        match entry.description() {
            "" => self.block(&text::paragraph(table::summary(entry))),
            description => self.block(&blocks::prose_blocks(description)),
        }
        self.block(&self.facts(entry));

        let place = self.parts.iter().find(|part| part.holds == Holds::Details);
        let header = match place.filter(|part| !part.path.is_empty()) {
            Some(part) => {
                format!("Detail in {}", text::code_in_cell(&Notation(&part.path).to_string()))
            }
            None => "Detail".to_owned(),
        };
        let row = |detail: &Detail| {
            let present = if detail.is_always_sent_with(entry) { "Always" } else { "Optional" };
            [text::code_in_cell(detail.key()), type_name(detail.value_type()), present.to_owned()]
        };
        let rows: Vec<_> = entry.details().iter().map(row).collect();
        self.table([&header, "Type", "Present"], &rows);
        self.example(&Example::of(entry));
    }

    /// A list that no list in the description can run into, as it has another marker.
    fn facts(&self, entry: &Entry) -> String {
        let status = entry.status().as_u16();
        let mut facts = format!("* **Status:** {status} {}", reason_phrase(status));
        let is_class_fallback = entry.fallback() == Some(Fallback::Class);
        if is_class_fallback {
            let other = format!("another {}xx status", status / 100);
            facts += &format!(", or {}", self.link(&other, Section::OtherStatuses));
        }
        facts += &format!("\n* **Retry:** {}", self.retry_advice(entry));
        if entry.has_retry_after() {
            facts += "\n* **Header:** `Retry-After`, the seconds to wait";
            facts.extend(entry.retry_after().map(|wait| format!(" ({})", wait.as_secs())));
        }
        for (name, value) in entry.headers() {
            let header = value.map_or_else(|| name.to_owned(), |value| format!("{name}: {value}"));
            facts += &format!("\n* **Header:** {}", text::code(&header));
        }
        let mut seen = HashSet::new();
        for part in &self.parts {
            if let Holds::Value(Value::Tag(name)) = part.holds
                && let Some(value) = entry.tag(name).filter(|_| seen.insert(name))
            {
                facts += &format!("\n* **{}:** {}", text::code(name), text::code(value));
            }
        }
        if entry.has_issues() {
            let issues = self.link("what is wrong, and where", Section::Validation);
            facts += &format!("\n* **Issues:** The body says {issues}.");
        }
        facts
    }

    fn retry_advice(&self, entry: &Entry) -> String {
        let (class, note) = (entry.retry(), entry.retry_note());
        let stop = if note.ends_with(['.', '!', '?']) { "" } else { "." };
        let note = text::prose(note) + stop;
        let has_own_note = entry.retry_note() != class.note();
        match class {
            Retry::Never | Retry::AfterFix if has_own_note => note,
            Retry::Never | Retry::AfterFix | Retry::Reauthenticate => {
                format!("{note} {}", retrying::reason(class))
            }
            Retry::AfterDelay | Retry::Backoff => {
                let link = self.link("when to retry", Section::Retrying);
                format!("{note} {} See {link}.", retrying::reason(class))
            }
        }
    }

    pub(super) fn old_codes(&mut self) {
        let deprecated = self.entries.iter().filter_map(|entry| {
            let note = text::prose_in_cell(entry.deprecation()?);
            let state = format!("Deprecated, and still sent. {note}");
            Some([code_link(entry.code()), state.trim_end().to_owned()])
        });
        let mut rows: Vec<_> = deprecated.collect();
        for code in self.catalog.retired() {
            let state = "Retired. It is no longer sent, and will not be used again.";
            rows.push([self.anchor(code) + &text::code_in_cell(code), state.to_owned()]);
        }
        if !rows.is_empty() {
            self.heading(Section::OldCodes);
            self.table(["Code", "State"], &rows);
        }
    }
}

fn type_name(json_type: DetailType) -> String {
    fn name(json_type: DetailType, is_plural: bool) -> String {
        let s = if is_plural { "s" } else { "" };
        match json_type {
            DetailType::Any if is_plural => "JSON values".to_owned(),
            DetailType::Any => "any JSON value".to_owned(),
            DetailType::Boolean => format!("boolean{s}"),
            DetailType::Integer => format!("integer{s}"),
            DetailType::Number => format!("number{s}"),
            DetailType::String => format!("string{s}"),
            DetailType::List(item) => format!("array{s} of {}", name(*item, true)),
            DetailType::Map(value) => format!("object{s} of {}", name(*value, true)),
            DetailType::Nullable(present) => format!("{} or null{s}", name(*present, is_plural)),
        }
    }
    name(json_type, false)
}
