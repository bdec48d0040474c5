//! The list of facts and the table of details in a code's section.

use std::collections::HashSet;

use super::draft::{Draft, prose};
use super::members::{self, type_name};
use super::topic::Topic;
use crate::describe::example::{self, Example};
use crate::describe::{Content, EntryAnalysis, Presence};
use crate::model::catalog::{Detail, DetailType, Entry, ExampleOf, Fallback, Retry};
use crate::model::envelope::Slot;
use crate::model::status::reason_phrase;
use crate::text::markdown::flatten;
use crate::text::markdown::tree::{Block, Line};

impl Draft<'_> {
    pub(super) fn facts(
        &mut self,
        analysis: EntryAnalysis<'_>,
        example: &Example,
        own_shape: Option<Line>,
    ) {
        let EntryAnalysis { entry, tree, .. } = analysis;
        let mut items = Vec::new();
        let mut fact = |name: Line, text: Line| {
            items.push(vec![Block::Paragraph(Line::strong(name.then(":")).then(" ").then(text))]);
        };
        fact("Status".into(), self.status(entry));
        fact("Retry".into(), self.retry_advice(entry));
        for header in own_headers(entry).into_iter().chain(envelope_headers(analysis, example)) {
            fact("Header".into(), header);
        }
        if let Some(shape) = own_shape {
            let content_type = Line::code(analysis.envelope().content_type());
            fact("Body".into(), content_type.then(", in ").then(shape).then("."));
        }
        let mut seen = HashSet::new();
        for node in tree.places() {
            if let Content::Tag(name) = node.content
                && let Some(value) = entry.tag(name).filter(|_| seen.insert(name))
            {
                fact(Line::code(name), Line::code(value));
            }
        }
        let has_message = tree.places().any(|node| node.content == Content::Slot(Slot::Message));
        if entry.message_varies() && has_message {
            fact("Message".into(), "It varies; the one below is an example.".into());
        }
        if entry.has_issues() {
            let issues = self.link("what is wrong, and where", Topic::Validation);
            fact("Issues".into(), Line::from("The body says ").then(issues).then("."));
        }
        if let Some(copy) = entry.user_message().filter(|copy| !copy.trim().is_empty()) {
            fact("To tell a user".into(), Line::from(copy).trimmed());
        }
        self.blocks.push(Block::List { start: None, items });
    }

    fn status(&self, entry: &Entry) -> Line {
        let status = entry.status().as_u16();
        let mut line = Line::from(format!("{status} {}", reason_phrase(status)));
        if entry.status_varies() {
            line.push_text(", though it may vary");
            if let Some(other) = example::status_of(entry).filter(|&it| it != entry.status()) {
                line.push_text(&format!(" ({}, for example)", other.as_u16()));
            }
        } else if entry.fallback() == Some(Fallback::Class) {
            let other = format!("another {}xx status", status / 100);
            line = line.then(", or ").then(self.link(other, Topic::OtherStatuses));
        }
        if let Some(sent) = self.catalog.envelope_of(entry).status_line() {
            line.push_text(&format!("; the status line is {}", sent.as_u16()));
        }
        line
    }

    fn retry_advice(&self, entry: &Entry) -> Line {
        let (class, mut line) = (entry.retry(), flatten::comment(entry.retry_note()));
        if !(line.is_empty() || line.words().ends_with(['.', '!', '?'])) {
            line.push_text(".");
        }
        let reason = match class {
            Retry::Never | Retry::AfterFix if entry.retry_note() != class.note() => return line,
            Retry::Never => "The same request would fail again.",
            Retry::AfterFix => "Until then, the same request would fail again.",
            Retry::Reauthenticate => "If those are refused too, stop.",
            Retry::AfterDelay if self.page.policy.repeatable_only() => {
                "Repeat only a request that is safe to repeat."
            }
            Retry::AfterDelay => "The server did not do the work.",
            Retry::Backoff => "The work may have been done.",
        };
        line = Line::join([line, reason.into()], " ");
        if matches!(class, Retry::AfterDelay | Retry::Backoff) && self.shows(Topic::Retrying) {
            line = line.then(" See ").then(self.link("when to retry", Topic::Retrying)).then(".");
        }
        line
    }

    pub(super) fn details(&mut self, analysis: EntryAnalysis<'_>) {
        let EntryAnalysis { entry, tree, .. } = analysis;
        if entry.details().is_empty() {
            return;
        }
        let place = |detail: &Detail| tree.place_of_detail(detail.key());
        let mut header = vec!["Detail".into(), "Type".into(), "Present".into()];
        if let Some(spread) = tree.details_spread().filter(|node| !node.path.is_empty())
            && entry.details().iter().any(|detail| place(detail).is_none())
        {
            header[0] = Line::from("Detail in ").then(Line::code(&spread.path_text()));
        }
        let has_meanings = entry.details().iter().any(|detail| !detail.description().is_empty());
        header.extend(has_meanings.then(|| "Meaning".into()));

        let is_text = tree
            .details_spread()
            .is_some_and(|it| it.content == Content::Details { as_text: true });
        let row = |detail: &Detail| {
            let (mut name, mut json_type) =
                (Line::code(detail.key()), type_name(detail.value_type()));
            match place(detail) {
                Some(node) if node.name().is_empty() => name.push_text(", sent as the whole body"),
                Some(node) => name = name.then(", sent as ").then(members::name(node)),
                None if is_text && detail.value_type() != DetailType::String => {
                    json_type += ", as text"
                }
                None => {}
            }
            let present = match analysis.sends(detail) {
                Presence::Always => "Always",
                Presence::Sometimes => "Optional",
                Presence::Never => "Never",
            };
            let mut row = vec![name, json_type.into(), present.into()];
            row.extend(has_meanings.then(|| flatten::comment(detail.description())));
            row
        };
        self.blocks.push(Block::table(header, entry.details().iter().map(row)));
    }
}

/// Only those whose value follows from the code. The section on the body lists them all.
fn envelope_headers(analysis: EntryAnalysis<'_>, example: &Example) -> Vec<Line> {
    let line = |name| {
        let sent = example.headers(analysis.catalog).remove(name)?;
        Some(Line::code(&format!("{name}: {}", String::from_utf8_lossy(sent.as_bytes()))))
    };
    analysis.headers_fixed_by_entry().filter_map(line).collect()
}

fn own_headers(entry: &Entry) -> Vec<Line> {
    let such_as = |of| {
        let example = example::text_of(entry, of);
        example.map(|it| Line::from(", such as ").then(Line::code(&it))).unwrap_or_default()
    };
    let retry_after = entry.has_retry_after().then(|| {
        let mut line = prose("`Retry-After`, the seconds to wait");
        if let Some(wait) = entry.retry_after() {
            line.push_text(&format!(" ({})", wait.as_secs()));
        }
        line.append(such_as(ExampleOf::RetryAfter));
        if entry.retry_after_may_be_date() {
            line.append(prose(
                ", or an HTTP date to wait for, such as `Thu, 31 Jan 2030 12:00:00 GMT`",
            ));
        }
        line.then(if entry.always_has_retry_after() { "" } else { "; not always sent" })
    });
    let declared = entry.headers().map(|(name, value)| match value {
        Some(value) => Line::code(&format!("{name}: {value}")),
        None => Line::code(name).then(such_as(ExampleOf::Header(name))),
    });
    retry_after.into_iter().chain(declared).collect()
}
