//! What each place in an envelope holds, and when.

use super::draft::{Draft, link, prose};
use super::topic::Topic;
use crate::describe::sending::{EntryAnalysis, Presence, is_wait};
use crate::model::catalog::{DetailType, Entry};
use crate::model::envelope::parts::{Guard, Holds, Part, Scope, Step};
use crate::model::envelope::{Condition, Member, Slot, Value};
use crate::text::markdown::tree::Line;

/// An envelope's places, for the entries that are sent in it.
pub(super) struct Members<'a> {
    pub(super) draft: &'a Draft<'a>,
    pub(super) entries: &'a [&'static Entry],
}

impl Members<'_> {
    /// The name, the type, when it is present, and the meaning; `None` if it is never sent.
    pub(super) fn row(&self, part: &Part) -> Option<[Line; 4]> {
        let value = match part.holds {
            Holds::Value(value) => value,
            Holds::Details | Holds::DetailsAsText => Value::Object(&[Member::Details]),
            Holds::ByField { .. } => Value::Issues(&[]),
        };
        let filled = self.filled(value);
        if part.is_optional && filled == Presence::Never || !self.is_reached(part) {
            return None;
        }
        let (mut json_type, mut meaning) = self.describe(part);
        let gives_way = matches!(part.guards.last(), Some(&Guard::Alternative { of, position, depth })
            if depth == part.path.len() && position + 1 < of.len());
        let is_guarded = part.guards.iter().any(|&guard| guards_presence_of(guard, value));
        let may_be_null = matches!(value, Value::Slot(_) | Value::Tag(_) | Value::Detail(_));
        if may_be_null && !(part.is_optional || gives_way || is_guarded) {
            match filled {
                Presence::Never => json_type = "null".to_owned(),
                Presence::Sometimes if json_type != ANY => json_type += " or null",
                Presence::Sometimes | Presence::Always => {}
            }
        }
        if matches!(part.path.last(), Some(Step::Floating(_))) {
            meaning.push_text(" Its position may vary.");
        }
        let own = (part.is_optional && filled != Presence::Always).then(|| match part.holds {
            Holds::Details | Holds::DetailsAsText => WITH_SOME,
            _ => when(value),
        });
        let guard = part.guards.iter().rev().find_map(|&guard| self.when_passed(guard));
        let present = match (guard, own) {
            (Some(OTHERWISE), Some(own)) => {
                let (initial, rest) = own.split_at(1);
                prose(&format!("{OTHERWISE}, {}{rest}", initial.to_ascii_lowercase()))
            }
            _ => prose(own.or(guard).unwrap_or("Always")),
        };
        Some([name(part), json_type.into(), present, meaning])
    }

    pub(super) fn first_issue_row(&self, parts: &[Part]) -> Option<[Line; 4]> {
        let parts = parts.iter().filter(|part| part.scope == Scope::FirstIssue);
        let names = Line::join(parts.map(name), ", ");
        (!names.is_empty() && self.have_issues()).then(|| {
            let issue = self.draft.link("issue", Topic::Validation);
            let meaning = Line::from("The first ").then(issue).then(".");
            [names, "varies".into(), "With issues".into(), meaning]
        })
    }

    fn sendings(&self) -> impl Iterator<Item = EntryAnalysis<'_>> {
        self.entries.iter().map(|&entry| EntryAnalysis::new(self.draft.catalog, entry))
    }

    fn have_issues(&self) -> bool {
        self.entries.iter().any(|entry| entry.has_issues())
    }

    fn filled(&self, value: Value) -> Presence {
        // The error layer passes on the `Retry-After` of any bare response.
        if matches!(value, Value::Slot(slot) if is_wait(slot)) {
            return Presence::Sometimes;
        }
        let each = self.sendings().map(|sending| sending.filled(value));
        each.reduce(|a, b| if a == b { a } else { Presence::Sometimes }).unwrap_or(Presence::Never)
    }

    pub(super) fn is_reached(&self, part: &Part) -> bool {
        part.guards.iter().all(|&guard| match guard {
            Guard::Alternative { of, position, .. } => {
                self.sendings().any(|sending| sending.may_choose(of, position))
            }
            Guard::If { condition: Condition::Slot(slot), .. } if is_wait(slot) => true,
            Guard::If { condition, .. } => {
                let element = Value::If(&Value::Null, condition);
                self.sendings().any(|sending| sending.listed(element) != Presence::Never)
            }
        })
    }

    /// `None` if always.
    fn when_passed(&self, guard: Guard) -> Option<&'static str> {
        match guard {
            Guard::If { condition: Condition::Details, .. } => Some(WITH_SOME),
            Guard::If { condition, .. } => Some(when(condition.subject())),
            Guard::Alternative { of, position, .. } => {
                if of[..position].iter().any(|&earlier| self.filled(earlier) != Presence::Never) {
                    return Some(OTHERWISE);
                }
                let is_sure =
                    position + 1 == of.len() || self.filled(of[position]) == Presence::Always;
                (!is_sure).then(|| when(of[position]))
            }
        }
    }

    /// The type and the meaning.
    pub(super) fn describe(&self, part: &Part) -> (String, Line) {
        let issues = || match self.have_issues() {
            true => self.draft.link("issues", Topic::Validation),
            false => "issues".into(),
        };
        let has_sections = self.draft.shows(Topic::Codes);
        let source =
            if has_sections { " that the code's section gives." } else { " of the error." };
        let from_section = |name: &str| Line::from("The ").then(Line::code(name)).then(source);
        let details =
            if has_sections { "The details that the code's section lists" } else { "The details" };
        let (json_type, meaning) = match part.holds {
            Holds::Details => ("varies", Line::from(details).then(".")),
            Holds::DetailsAsText => ("string", Line::from(details).then(", each as text.")),
            Holds::ByField { lists_all, .. } => (
                if lists_all { "array of strings" } else { "string" },
                Line::from("One member for each field that has ").then(issues()).then("."),
            ),
            Holds::Value(Value::Slot(slot)) => self.describe_slot(slot),
            Holds::Value(Value::Tag(name)) => ("string", from_section(name)),
            Holds::Value(Value::Detail(key)) => return (self.type_of(key), from_section(key)),
            Holds::Value(Value::Issues(_)) => (
                "array of objects",
                Line::from("The request's ").then(issues()).then(", one object each."),
            ),
            Holds::Value(value) => describe_structure(value, part.guards.is_empty()),
        };
        (json_type.to_owned(), meaning)
    }

    fn type_of(&self, key: &str) -> String {
        let mut types = self.sendings().filter_map(|it| Some(it.detail(key)?.value_type()));
        let shared = types.next().filter(|&first| types.all(|other| other == first));
        shared.map_or_else(|| "varies".to_owned(), type_name)
    }

    fn describe_slot(&self, slot: Slot) -> (&'static str, Line) {
        let (json_type, meaning) = match slot {
            Slot::Code => {
                // The codes that the error layer makes of a status are text.
                let is_all_text = !self.entries.iter().any(|entry| entry.has_numeric_code());
                let json_type = if is_all_text { "string" } else { "integer or string" };
                (json_type, "The code, which says what went wrong.")
            }
            Slot::Message => ("string", "An explanation for people. Do not parse it."),
            Slot::Title => ("string", "A short summary of this kind of error."),
            Slot::Status => ("integer", "The HTTP status of the error."),
            Slot::StatusString => ("string", "The HTTP status of the error, as text."),
            Slot::DocsUrl => ("string", "A link to the code's documentation."),
            Slot::RequestId => return ("string", self.request_id()),
            Slot::RetryAfter => ("integer", "The seconds to wait before trying again."),
            Slot::RetryAfterMs => ("integer", "The milliseconds to wait before trying again."),
            Slot::RetryAfterDuration => {
                ("string", "The time to wait before trying again, such as `30s` or `1.500s`.")
            }
            Slot::Retryable => ("boolean", "Whether the same request may succeed later."),
            Slot::RequestPath => ("string", "The path of the request, without its query."),
        };
        (json_type, prose(meaning))
    }

    fn request_id(&self) -> Line {
        let header = self.draft.page.sections.iter().enumerate().find_map(|(position, section)| {
            let name = Line::code(&section.request_ids.as_ref()?.header);
            let name = link(name, &self.draft.anchor_of_section(position)?);
            Some(Line::from(", as in the ").then(name).then(" header"))
        });
        let meaning = Line::from("The id of the request").then(header.unwrap_or_default());
        meaning.then(". Quote it when you ask for help.")
    }
}

const ANY: &str = "any JSON value";
const WITH_SOME: &str = "With some codes";
const OTHERWISE: &str = "Otherwise";

pub(super) fn name(part: &Part) -> Line {
    match part.name().as_str() {
        "" => "The whole body".into(),
        name => Line::code(name),
    }
}

/// Whether the value is there whenever the guard lets it through.
fn guards_presence_of(guard: Guard, value: Value) -> bool {
    let Guard::If { condition, .. } = guard else { return false };
    match (condition.subject(), value) {
        (Value::Slot(tested), Value::Slot(slot)) if is_wait(tested) => is_wait(slot),
        (tested, value) => tested == value,
    }
}

const fn when(value: Value) -> &'static str {
    match value {
        Value::Slot(slot) if is_wait(slot) => "With `Retry-After`",
        Value::Slot(Slot::Retryable) => "If a retry may help",
        Value::Slot(_) => "When known",
        Value::Issues(_) => "With issues",
        Value::Object(_) | Value::Array(_) => "Unless empty",
        _ => WITH_SOME,
    }
}

/// The type and the meaning of a constant, an object or an array.
fn describe_structure(value: Value, is_alone: bool) -> (&'static str, Line) {
    let json_type = match value {
        Value::Object([]) => return ("object", "Empty.".into()),
        Value::Object(members) => {
            let is_required = |member: &Member| matches!(member, Member::Required(..));
            let meaning = match members.iter().any(is_required) {
                true => "Holds the members below.",
                false => "More about the error, if there is more to say.",
            };
            return ("object", meaning.into());
        }
        Value::Array([]) => return ("array", "Empty.".into()),
        Value::Array(_) => return ("array", "Holds the items below.".into()),
        Value::PathSteps => {
            return (
                "strings and integers",
                "Each key and position that leads to the field.".into(),
            );
        }
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        _ => "null",
    };
    let constant = value.constant().map(|constant| constant.inline()).unwrap_or_default();
    let start = if is_alone { "Always " } else { "The constant " };
    (json_type, Line::from(start).then(Line::code(&constant)).then("."))
}

pub(super) fn type_name(json_type: DetailType) -> String {
    fn name(json_type: DetailType, is_plural: bool) -> String {
        let s = if is_plural { "s" } else { "" };
        match json_type {
            DetailType::Any if is_plural => "JSON values".to_owned(),
            DetailType::Any => ANY.to_owned(),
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
