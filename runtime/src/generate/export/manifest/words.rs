//! How a manifest spells types and an envelope's places. These words are part of the format.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use crate::describe::{Content, Node, Scope, When};
use crate::model::catalog::{Case, DetailType};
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

/// The node's path. Under an `else` it tells which alternative: `detail (else 1)`.
pub(super) fn place(node: Node) -> String {
    let mut name = node.header_name().map_or_else(|| node.name(), str::to_ascii_lowercase);
    if name.is_empty() {
        name += ROOT;
    }
    for outer in Vec::from_iter(node.ancestry()).into_iter().rev() {
        if let When::Alternative { position, .. } = outer.when {
            name += &format!(" (else {position})");
        }
    }
    name
}

/// The node's value in the words of `envelope!`.
pub(super) fn holds(node: Node) -> String {
    let is_of_error = matches!(node.content, Content::Slot(_)) && node.scope != Scope::Error;
    let prefix = if is_of_error { "error." } else { "" };
    let scope = if node.scope == Scope::FirstIssue { " of the first issue" } else { "" };
    let value = format!("{prefix}{}{scope}", spelling(node.content));
    match node.outer_when() {
        When::UnlessEmpty if node.header_name().is_none() => format!("optional {value}"),
        When::If(Content::IssueSlot(slot)) => format!("{value} if issue.{}", slot.facts().name),
        When::If(tested) => format!("{value} if {}", spelling(tested)),
        When::Always | When::UnlessEmpty | When::Spread | When::Alternative { .. } => value,
    }
}

/// Whether what [`holds`] gave is `detail("key")`.
pub(super) fn is_detail(holds: &str, key: &str) -> bool {
    let value = holds.trim_start_matches("optional ");
    value.starts_with("detail(") && value.starts_with(&call("detail", key))
}

fn spelling(content: Content) -> String {
    let word = match content {
        Content::Constant(constant) => return constant.json().inline(),
        Content::Tag(name) => return call("tag", name),
        Content::Detail(key) => return call("detail", key),
        Content::ByField { pathless_key, lists_all } => {
            let name = if lists_all { "messages_by_field" } else { "message_by_field" };
            return call(name, pathless_key);
        }
        Content::Slot(slot) => slot.facts().name,
        Content::IssueSlot(slot) => slot.facts().name,
        Content::Object => "object",
        Content::List => "array",
        Content::Issues => "issues",
        Content::PathSteps => "..path",
        Content::Details { as_text: false } => "details",
        Content::Details { as_text: true } => "details_as_text",
        // A manifest lists their children in their place.
        Content::Choice | Content::FirstIssue => "",
    };
    word.to_owned()
}

fn call(name: &str, argument: &str) -> String {
    format!("{name}({})", Json::from(argument).inline())
}
