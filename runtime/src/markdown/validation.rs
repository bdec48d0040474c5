//! The page's section on validation issues.

use std::collections::HashSet;

use super::page::{Page, Section, code_link};
use super::{body, text};
use crate::envelope::parts::{Holds, Part, Scope};
use crate::envelope::{IssueSlot, Value};
use crate::example::Example;
use crate::issues::Issue;

impl Page<'_> {
    pub(super) fn validation(&mut self) {
        let entries = self.entries.iter().copied().filter(|entry| entry.has_issues());
        let Some(first) = entries.clone().next() else { return };
        let mut seen = HashSet::new();
        let codes = entries.map(|entry| entry.code()).filter(|&code| seen.insert(code));
        let codes: Vec<_> = codes.map(code_link).collect();
        let rows: Vec<_> = self.parts.iter().filter_map(issue_row).collect();
        let lists_all = |part: &Part| {
            matches!(part.holds, Holds::ByField { .. } | Holds::Value(Value::Issues(_)))
        };
        let limit = match self.parts.iter().any(lists_all) {
            true => "",
            false => " Only the first issue is reported.",
        };

        self.heading(Section::Validation);
        self.block(&format!(
            "An issue is one thing that is wrong with a request, in one of its fields or as a \
             whole. Issues come with {}.{limit}",
            codes.join(", "),
        ));
        self.table(["Member", "Type", "Meaning"], &rows);
        let mut example = Example::of(first);
        example.issues.extend([
            Issue::new("must be an email address").key("email").code("format"),
            Issue::new("the start must precede the end"),
        ]);
        self.example(&example);
    }
}

fn issue_row(part: &Part) -> Option<[String; 3]> {
    let (json_type, meaning) = match part.holds {
        Holds::ByField { pathless_key, lists_all } => {
            let (json_type, which) = match lists_all {
                true => ("array of strings", "messages"),
                false => ("string", "first message"),
            };
            let meaning = format!(
                "The {which} for a field, under a key such as `items[2].quantity`. The key for \
                 the request as a whole is {}.",
                text::code_in_cell(pathless_key),
            );
            (json_type, meaning)
        }
        _ if part.scope == Scope::Error => return None,
        Holds::Value(Value::IssueSlot(slot)) => describe(slot, part.is_optional),
        Holds::Value(value) => body::describe_structure(value),
        Holds::Details | Holds::DetailsAsText => return None,
    };
    Some([text::code_in_cell(&part.name()), json_type.to_owned(), meaning])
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
