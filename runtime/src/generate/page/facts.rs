//! The list of facts in a code's section.

use http::StatusCode;

use super::cases::{Case, distinct, grouped};
use super::details;
use super::draft::{Draft, prose};
use super::topic::Topic;
use crate::describe::example::{self, Example};
use crate::describe::{Content, EntryAnalysis};
use crate::model::catalog::{Entry, ExampleOf, Retry};
use crate::model::envelope::{Declaration, Slot};
use crate::model::status::reason_phrase;
use crate::text::markdown::flatten;
use crate::text::markdown::tree::{Block, Line};

/// A label and its text.
type Fact = (Line, Line);

impl Draft<'_> {
    pub(super) fn facts(&mut self, case: &Case<'_>, envelopes: &[&Declaration]) {
        let item = |label: Line, text: Line| {
            Block::Paragraph(Line::join([Line::strong(label.then(":")), text], " "))
        };
        // The status and the retry advice of a class fallback cover its own status too.
        let catch_all = case.analyses().find(|it| !it.other_statuses().is_empty());
        let facts = case.analyses().flat_map(|analysis| {
            let is_covered =
                |it: &EntryAnalysis<'_>| it.entry.retry_note() == analysis.entry.retry_note();
            let general = catch_all.filter(is_covered).unwrap_or(analysis);
            let status =
                self.status(analysis.entry, catch_all.is_some()).map(|it| ("Status".into(), it));
            let retry = ("Retry".into(), self.retry_advice(general));
            status.into_iter().chain([retry]).chain(self.other_facts(analysis, envelopes))
        });
        let mut items = Vec::new();
        for mut equal in grouped(facts, |(label, text)| (label.words(), text.words())) {
            let is_general = equal.len() >= case.entries.len();
            let (label, text) = equal.swap_remove(0);
            items.push(vec![item(
                label.then(if is_general { "" } else { ", in some cases" }),
                text,
            )]);
        }
        let details = details::list(case);
        items.extend(details.map(|list| vec![item("Details".into(), Line::new()), list]));
        self.blocks.push(Block::List { start: None, items });
    }

    fn other_facts(&self, analysis: EntryAnalysis<'_>, envelopes: &[&Declaration]) -> Vec<Fact> {
        let EntryAnalysis { entry, tree, .. } = analysis;
        let mut facts = Vec::new();
        let mut fact = |label: Line, text: Line| facts.push((label, text));
        if self.catalog.serves_grpc {
            let follows_status = entry.status_varies() && entry.grpc.is_none()
                || !analysis.other_statuses().is_empty();
            let rest = if follows_status { ", or the code for another status" } else { "" };
            fact("gRPC".into(), Line::code(entry.grpc_code().name()).then(rest));
        }
        for header in own_headers(entry).into_iter().chain(self.envelope_headers(analysis)) {
            fact("Header".into(), header);
        }
        if let Some(shape) = self.own_shape(entry, envelopes) {
            let content_type = Line::code(analysis.envelope().content_type());
            fact("Body".into(), content_type.then(", in ").then(shape).then("."));
        }
        let tags = tree.places().filter_map(|node| {
            let Content::Tag(name) = node.content else { return None };
            Some((name, entry.tag(name)?))
        });
        for (name, value) in distinct(tags, |&(name, _)| name) {
            fact(Line::code(name), Line::code(value));
        }
        let has_message = tree.places().any(|node| node.content == Content::Slot(Slot::Message));
        if entry.message_varies() && has_message {
            fact("Message".into(), "It varies.".into());
        }
        if entry.has_issues() {
            let issues = self.link("what is wrong, and where", Topic::Validation);
            fact("Issues".into(), Line::from("The body says ").then(issues).then("."));
        }
        if let Some(copy) = entry.user_message().filter(|copy| !copy.trim().is_empty()) {
            fact("To tell a user".into(), Line::from(copy).trimmed());
        }
        facts
    }

    /// `None` if the status in the heading is all that there is to say.
    fn status(&self, entry: &Entry, is_catch_all: bool) -> Option<Line> {
        let (status, mut remarks) = (entry.status().as_u16(), Line::new());
        if entry.status_varies() {
            remarks.push_text(", though it may vary");
            if let Some(other) = example::status_of(entry).filter(|&it| it != entry.status()) {
                remarks.push_text(&format!(" ({}, for example)", other.as_u16()));
            }
        } else if is_catch_all {
            let other = format!("another {}xx status", status / 100);
            remarks = remarks.then(", or ").then(self.link(other, Topic::OtherStatuses));
        }
        if let Some(sent) = self.catalog.envelope_of(entry).status_line() {
            remarks.push_text(&format!("; the status line is {}", sent.as_u16()));
        }
        let declared = Line::from(format!("{status} {}", reason_phrase(status)));
        (!remarks.is_empty()).then(|| declared.then(remarks))
    }

    fn retry_advice(&self, analysis: EntryAnalysis<'_>) -> Line {
        let entry = analysis.entry;
        let note = |&status: &StatusCode| match status == entry.status() {
            true => (entry.retry(), entry.retry_note()),
            false => (entry.retry_at(status), entry.retry_at(status).note()),
        };
        let mut statuses = analysis.other_statuses();
        statuses.insert(statuses.partition_point(|&it| it < entry.status()), entry.status());
        let mut groups = grouped(statuses, note);
        // The largest group goes last, and is not spelt out.
        groups.sort_by_key(Vec::len);
        let usual = self.retry_sentence(note(&groups.pop().unwrap_or_default()[0]));
        if groups.is_empty() {
            return usual;
        }
        let exceptions = groups.iter().map(|statuses| {
            let numbers = Vec::from_iter(statuses.iter().map(StatusCode::as_str)).join(", ");
            Line::from(numbers).then(": ").then(self.retry_sentence(note(&statuses[0])))
        });
        let exceptions = Line::join(exceptions, " ");
        Line::from("Depends on the status. ").then(exceptions).then(" Others: ").then(usual)
    }

    fn retry_sentence(&self, (class, note): (Retry, &str)) -> Line {
        let waits = matches!(class, Retry::AfterDelay | Retry::Backoff);
        let mut line = match flatten::comment(note) {
            line if waits && note == class.note() => self.link(line, Topic::Retrying),
            line if line.is_empty() => class.note().into(),
            line => line,
        };
        if !line.words().ends_with(['.', '!', '?']) {
            line.push_text(".");
        }
        if class == Retry::AfterDelay && self.page.policy.repeatable_only() {
            line.push_text(" Repeat only a request that is safe to repeat.");
        }
        line
    }

    /// Only those whose value follows from the code. The section on the body lists them all.
    fn envelope_headers(&self, analysis: EntryAnalysis<'_>) -> Vec<Line> {
        let line = |name| {
            let sent = Example::of(analysis.entry).headers(self.catalog).remove(name)?;
            Some(Line::code(&format!("{name}: {}", String::from_utf8_lossy(sent.as_bytes()))))
        };
        analysis.headers_fixed_by_entry().filter_map(line).collect()
    }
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
