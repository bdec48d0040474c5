//! How a manifest spells types and an envelope's places. These words are part of the format.

use crate::model::catalog::{Case, DetailType};
use crate::model::envelope::parts::{Guard, Holds, Part, Scope, Step};
use crate::model::envelope::{Condition, IssueSlot, Slot, Value};
use crate::text::json::Json;

pub(super) const CASES: [(Case, &str); 8] = [
    (Case::Lower, "lowercase"),
    (Case::Upper, "UPPERCASE"),
    (Case::Pascal, "PascalCase"),
    (Case::Camel, "camelCase"),
    (Case::Snake, "snake_case"),
    (Case::ScreamingSnake, "SCREAMING_SNAKE_CASE"),
    (Case::Kebab, "kebab-case"),
    (Case::ScreamingKebab, "SCREAMING-KEBAB-CASE"),
];

/// The path of a root that is no object or list.
const ROOT: &str = "(body)";

pub(super) fn type_name(json_type: DetailType) -> String {
    match json_type {
        DetailType::Any => "any".to_owned(),
        DetailType::Boolean => "boolean".to_owned(),
        DetailType::Integer => "integer".to_owned(),
        DetailType::Number => "number".to_owned(),
        DetailType::String => "string".to_owned(),
        DetailType::List(item) => format!("list of {}", type_name(*item)),
        DetailType::Map(value) => format!("map of {}", type_name(*value)),
        DetailType::Nullable(present) => format!("nullable {}", type_name(*present)),
    }
}

/// The part's path. Under an `else` it tells which alternative: `detail (else 1)`.
pub(super) fn place(part: &Part) -> String {
    let mut name = match part.path[..] {
        [Step::Header(name)] => name.to_ascii_lowercase(),
        [] if matches!(part.holds, Holds::Value(_)) => ROOT.to_owned(),
        _ => part.name(),
    };
    for guard in &part.guards {
        if let Guard::Alternative { position, .. } = guard {
            name += &format!(" (else {position})");
        }
    }
    name
}

/// The part's value in the words of `envelope!`.
pub(super) fn holds(part: &Part) -> String {
    let value = match part.holds {
        Holds::Details => return "details".to_owned(),
        Holds::DetailsAsText => return "details_as_text".to_owned(),
        Holds::ByField { pathless_key, lists_all } => {
            let name = if lists_all { "messages_by_field" } else { "message_by_field" };
            return call(name, pathless_key);
        }
        Holds::Value(Value::Slot(slot)) if part.scope != Scope::Error => {
            format!("error.{}", slot.name())
        }
        Holds::Value(value) => value_name(value),
    };
    let is_header = matches!(part.path[..], [Step::Header(_)]);
    let optional = if part.is_optional && !is_header { "optional " } else { "" };
    let scope = if part.scope == Scope::FirstIssue { " of the first issue" } else { "" };
    let condition = part.guards.iter().find_map(|guard| match *guard {
        Guard::If { condition, depth } if depth == part.path.len() => Some(condition),
        _ => None,
    });
    let condition = condition.map(|it| format!(" if {}", condition_name(it))).unwrap_or_default();
    format!("{optional}{value}{scope}{condition}")
}

/// Whether what [`holds`] gave is `detail("key")`.
pub(super) fn is_detail(holds: &str, key: &str) -> bool {
    let value = holds.trim_start_matches("optional ");
    value.starts_with("detail(") && value.starts_with(&call("detail", key))
}

fn value_name(value: Value) -> String {
    match value {
        Value::Tag(name) => call("tag", name),
        Value::Detail(key) => call("detail", key),
        Value::Object(_) => "object".to_owned(),
        Value::Array(_) => "array".to_owned(),
        Value::Issues(_) => "issues".to_owned(),
        Value::PathSteps => "..path".to_owned(),
        Value::Slot(slot) => slot.name().to_owned(),
        Value::IssueSlot(slot) => slot.name().to_owned(),
        constant => constant.constant().map(|json| json.inline()).unwrap_or_default(),
    }
}

fn condition_name(condition: Condition) -> String {
    match condition {
        Condition::Slot(slot) => slot.name().to_owned(),
        Condition::Tag(name) => call("tag", name),
        Condition::Detail(key) => call("detail", key),
        Condition::Issues => "issues".to_owned(),
        Condition::Details => "details".to_owned(),
        Condition::IssueSlot(slot) => format!("issue.{}", slot.name()),
    }
}

fn call(name: &str, argument: &str) -> String {
    format!("{name}({})", Json::from(argument).inline())
}

impl Slot {
    pub(in crate::generate::export) const fn name(self) -> &'static str {
        match self {
            Self::Code => "code",
            Self::Message => "message",
            Self::Title => "title",
            Self::Status => "status",
            Self::StatusString => "status_string",
            Self::DocsUrl => "docs_url",
            Self::RequestId => "request_id",
            Self::RetryAfter => "retry_after",
            Self::RetryAfterMs => "retry_after_ms",
            Self::RetryAfterDuration => "retry_after_duration",
            Self::Retryable => "retryable",
            Self::RequestPath => "request_path",
        }
    }
}

impl IssueSlot {
    pub(in crate::generate::export) const fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Field => "field",
            Self::Pointer => "pointer",
            Self::Fragment => "fragment",
            Self::Message => "message",
            Self::Code => "code",
            Self::Location => "location",
        }
    }
}
