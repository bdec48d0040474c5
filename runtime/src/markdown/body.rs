//! The page's section on the envelope.

use http::StatusCode;

use super::page::{Page, Section};
use super::text;
use crate::catalog::Entry;
use crate::envelope::parts::{Holds, Part, Scope};
use crate::envelope::{Member, Slot, Value};
use crate::example::Example;

/// How many of the catalog's errors give a value something to hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Filled {
    Never,
    Sometimes,
    Always,
}

impl Page<'_> {
    pub(super) fn body(&mut self) {
        self.heading(Section::Body);
        let content_type = text::code(self.catalog.envelope().content_type());
        self.block(&format!("Every error is sent as {content_type}, in this shape:"));
        if let Some(entry) = self.typical_entry() {
            self.example(&Example::of(entry));
        }
        let parts = self.parts.iter().filter(|part| part.scope == Scope::Error);
        let mut rows: Vec<_> = parts.filter_map(|part| self.member_row(part)).collect();
        rows.extend(self.first_issue_row());
        self.table(["Member", "Type", "Present", "Meaning"], &rows);
    }

    /// One that shows details, or else a plain one.
    fn typical_entry(&self) -> Option<&'static Entry> {
        let rank = |entry: &&Entry| {
            (entry.deprecation().is_some(), entry.details().is_empty(), !entry.is_constant())
        };
        let first = self.entries.iter().copied().min_by_key(rank);
        first.or_else(|| self.catalog.fallback_for(StatusCode::NOT_FOUND))
    }

    fn member_row(&self, part: &Part) -> Option<[String; 4]> {
        let filled = match part.holds {
            Holds::Value(value) => self.filled(value),
            Holds::Details | Holds::DetailsAsText => self.filled_member(Member::Details),
            Holds::ByField { .. } => self.with_issues(),
        };
        if part.is_optional && filled == Filled::Never {
            return None;
        }
        let (mut json_type, meaning) = self.describe(part.holds);
        if !part.is_optional && matches!(part.holds, Holds::Value(Value::Slot(_) | Value::Tag(_))) {
            match filled {
                Filled::Never => json_type = "null".to_owned(),
                Filled::Sometimes => json_type += " or null",
                Filled::Always => {}
            }
        }
        let present = match part.holds {
            _ if !part.is_optional || filled == Filled::Always => "Always",
            Holds::Value(Value::Slot(Slot::RequestId)) => "When known",
            Holds::Value(Value::Slot(_)) => "With `Retry-After`",
            Holds::Value(Value::Issues(_)) | Holds::ByField { .. } => "With issues",
            Holds::Value(Value::Object(_)) => "Unless empty",
            _ => "With some codes",
        };
        Some([text::code_in_cell(&part.name()), json_type, present.to_owned(), meaning])
    }

    fn first_issue_row(&self) -> Option<[String; 4]> {
        let parts = self.parts.iter().filter(|part| part.scope == Scope::FirstIssue);
        let names: Vec<_> = parts.map(|part| text::code_in_cell(&part.name())).collect();
        (!names.is_empty() && self.with_issues() != Filled::Never).then(|| {
            let meaning = format!("The first {}.", self.link("issue", Section::Validation));
            [names.join(", "), "varies".to_owned(), "With issues".to_owned(), meaning]
        })
    }

    /// The type and the meaning.
    fn describe(&self, holds: Holds) -> (String, String) {
        let issues = match self.with_issues() {
            Filled::Never => "issues".to_owned(),
            _ => self.link("issues", Section::Validation),
        };
        let (json_type, meaning) = match holds {
            Holds::Details | Holds::DetailsAsText => {
                ("varies", "The details that the code's section lists.".to_owned())
            }
            Holds::ByField { lists_all, .. } => (
                if lists_all { "array of strings" } else { "string" },
                format!("One member for each field that has {issues}."),
            ),
            Holds::Value(Value::Slot(slot)) => {
                let (json_type, meaning) = self.describe_slot(slot);
                (json_type, meaning.to_owned())
            }
            Holds::Value(Value::Tag(name)) => (
                "string",
                format!("The {} that the code's section gives.", text::code_in_cell(name)),
            ),
            Holds::Value(Value::Issues(_)) => {
                ("array of objects", format!("The request's {issues}, one object each."))
            }
            Holds::Value(value) => describe_structure(value),
        };
        (json_type.to_owned(), meaning)
    }

    fn describe_slot(&self, slot: Slot) -> (&'static str, &'static str) {
        match slot {
            Slot::Code => {
                // The codes that the error layer makes of a status are text.
                let is_text = |entry: &&Entry| !entry.has_numeric_code();
                let is_all_text = self.entries.iter().all(is_text);
                let json_type = if is_all_text { "string" } else { "integer or string" };
                (json_type, "The code, which says what went wrong.")
            }
            Slot::Message => ("string", "An explanation for people. Do not parse it."),
            Slot::Title => ("string", "A short summary of this kind of error."),
            Slot::Status => ("integer", "The HTTP status of the response."),
            Slot::StatusString => ("string", "The HTTP status of the response, as text."),
            Slot::DocsUrl => ("string", "A link to the code's documentation."),
            Slot::RequestId => ("string", "The id of the request. Quote it when you ask for help."),
            Slot::RetryAfter => ("integer", "The seconds to wait before trying again."),
            Slot::RetryAfterMs => ("integer", "The milliseconds to wait before trying again."),
            Slot::RetryAfterDuration => ("string", "The time to wait before trying again."),
            Slot::Retryable => ("boolean", "Whether the same request may succeed later."),
            Slot::RequestPath => ("string", "The path of the request."),
        }
    }

    fn filled(&self, value: Value) -> Filled {
        match value {
            Value::Null | Value::Array([]) => Filled::Never,
            Value::Slot(Slot::DocsUrl) if self.catalog.docs_url.is_empty() => Filled::Never,
            // The error layer passes on the `Retry-After` of a bare response.
            Value::Slot(Slot::RequestId | Slot::RetryAfter | Slot::RetryAfterMs) => {
                Filled::Sometimes
            }
            Value::Tag(name) => self.for_some(|entry| entry.tag(name).is_some()),
            Value::Issues(_) => self.with_issues(),
            Value::Object(members) => {
                let filled = members.iter().map(|&member| self.filled_member(member));
                filled.max().unwrap_or(Filled::Never)
            }
            _ => Filled::Always,
        }
    }

    fn filled_member(&self, member: Member) -> Filled {
        match member {
            Member::Required(..) => Filled::Always,
            Member::Optional(_, value) => self.filled(value),
            Member::Details => self.for_some(|entry| !entry.details().is_empty()),
            _ => self.with_issues(),
        }
    }

    fn with_issues(&self) -> Filled {
        self.for_some(Entry::has_issues)
    }

    fn for_some(&self, has: impl Fn(&Entry) -> bool) -> Filled {
        if self.entries.iter().any(|entry| has(entry)) { Filled::Sometimes } else { Filled::Never }
    }
}

/// The type and the meaning of a constant, an object or an array.
pub(super) fn describe_structure(value: Value) -> (&'static str, String) {
    let json_type = match value {
        Value::Object([]) => return ("object", "Empty.".to_owned()),
        Value::Object(members) => {
            let is_required = |member: &Member| matches!(member, Member::Required(..));
            let meaning = match members.iter().any(is_required) {
                true => "Holds the members below.",
                false => "More about the error, if there is more to say.",
            };
            return ("object", meaning.to_owned());
        }
        Value::Array([]) => return ("array", "Empty.".to_owned()),
        Value::Array(_) => return ("array", "Holds the items below.".to_owned()),
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        _ => "null",
    };
    let constant = value.constant().map(|constant| constant.inline()).unwrap_or_default();
    (json_type, format!("Always {}.", text::code_in_cell(&constant)))
}
