//! The page's section on validation issues.

use super::draft::{Draft, links_to_codes, prose};
use super::members::{self, Members};
use super::topic::Topic;
use crate::model::catalog::{Entry, ExampleOf};
use crate::model::envelope::parts::{Guard, Holds, Part, Scope};
use crate::model::envelope::{Declaration, IssueSlot, Value};
use crate::model::issues::Issue;
use crate::text::markdown::tree::Line;

impl Draft<'_> {
    pub(super) fn validation(&mut self) {
        if !self.entries.iter().any(|entry| entry.has_issues()) {
            return;
        }
        self.open(Topic::Validation);
        let mut start = "An issue is one thing that is wrong with a request, in one of its fields \
                         or as a whole. Issues come with ";
        for envelope in self.catalog.envelopes() {
            let mut entries = self.sent_in(envelope);
            entries.retain(|entry| entry.has_issues());
            if !entries.is_empty() {
                self.issues_in(envelope, &entries, start);
                start = "In another shape, they come with ";
            }
        }
    }

    fn issues_in(&mut self, envelope: &Declaration, entries: &[&'static Entry], start: &str) {
        let (parts, members) = (envelope.parts(), Members { draft: self, entries });
        let reached = parts.iter().filter(|part| members.is_reached(part));
        let rows = reached.filter_map(|part| issue_row(&members, part)).collect();
        let lists_all = |part: &Part| {
            matches!(part.holds, Holds::ByField { .. } | Holds::Value(Value::Issues(_)))
        };
        let end =
            if parts.iter().any(lists_all) { "." } else { ". Only the first issue is reported." };
        self.paragraph(Line::from(start).then(links_to_codes(entries.iter().copied())).then(end));
        self.table(["Member", "Type", "Meaning"], rows);

        let mut example = self.example_of(entries[0]);
        if entries[0].example(ExampleOf::Issues).is_none() {
            example.issues.push(Issue::new("must be an email address").key("email").code("format"));
        }
        if example.issues.iter().all(|issue| issue.field().is_some()) {
            example.issues.push(Issue::new("the start must precede the end"));
        }
        self.example(entries[0], &example);
    }
}

fn issue_row(members: &Members<'_>, part: &Part) -> Option<[Line; 3]> {
    let alternative = part.guards.iter().find_map(|&guard| match guard {
        Guard::Alternative { of, position, depth } if depth == part.path.len() => {
            Some((position > 0, position + 1 < of.len()))
        }
        _ => None,
    });
    let (is_later, gives_way) = alternative.unwrap_or_default();
    let (json_type, meaning) = match part.holds {
        Holds::ByField { pathless_key, lists_all } => {
            let (json_type, which) = match lists_all {
                true => ("array of strings", "messages"),
                false => ("string", "first message"),
            };
            let meaning = prose(&format!(
                "The {which} for a field, under a key such as `items[2].quantity`. The key for \
                 the request as a whole is "
            ));
            (json_type.to_owned(), meaning.then(Line::code(pathless_key)).then("."))
        }
        _ if part.scope == Scope::Error => return None,
        Holds::Value(Value::IssueSlot(slot)) => {
            let is_conditional = matches!(part.guards.last(), Some(Guard::If { .. }));
            let (json_type, meaning) =
                describe(slot, part.is_optional || gives_way || is_conditional);
            (json_type.to_owned(), prose(&meaning))
        }
        _ => members.describe(part),
    };
    let name = members::name(part).then(if is_later { ", otherwise" } else { "" });
    Some([name, json_type.into(), meaning])
}

fn describe(slot: IssueSlot, is_optional: bool) -> (&'static str, String) {
    let (nullable, absent) =
        if is_optional { ("string", "Left out") } else { ("string or null", "Null") };
    let whole = "for the request as a whole";
    match slot {
        IssueSlot::Path => {
            let empty = if is_optional { "Left out" } else { "Empty" };
            let meaning = "The keys and positions that lead to the field.";
            ("array of strings and integers", format!("{meaning} {empty} {whole}."))
        }
        IssueSlot::Field => {
            (nullable, format!("The field, such as `items[2].quantity`. {absent} {whole}."))
        }
        IssueSlot::Pointer => {
            ("string", format!("A JSON Pointer (RFC 6901) to the field. Empty {whole}."))
        }
        IssueSlot::Fragment => {
            let meaning = "A JSON Pointer (RFC 6901) to the field, as a URI fragment.";
            ("string", format!("{meaning} `#` {whole}."))
        }
        IssueSlot::Message => ("string", "What is wrong, for people to read.".to_owned()),
        IssueSlot::Code => {
            (nullable, format!("The name of the broken rule. {absent} if it has none."))
        }
        IssueSlot::Location => {
            let meaning = "The part of the request: `body`, `query`, `params` or `header`.";
            ("string", meaning.to_owned())
        }
    }
}
