//! What a node of the tree holds.

use crate::model::envelope::{Condition, IssueSlot, Slot, Value};
use crate::text::json::Json;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Constant(Constant),
    Slot(Slot),
    IssueSlot(IssueSlot),
    Tag(&'static str),
    Detail(&'static str),
    Object,
    List,
    /// `issues { .. }`, whose children are the members of each issue.
    Issues,
    /// `a else b`, whose children are the alternatives.
    Choice,
    /// `..first_issue { .. }`, whose children are members of the object around it.
    FirstIssue,
    /// `..details` or `..details_as_text`.
    Details {
        as_text: bool,
    },
    /// `..messages_by_field`, which lists all of a field's messages, or `..message_by_field`.
    ByField {
        pathless_key: &'static str,
        lists_all: bool,
    },
    /// `..path`.
    PathSteps,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Constant {
    Null,
    Bool(bool),
    Number(&'static str),
    String(&'static str),
}

impl Content {
    pub(super) fn tested_by(condition: Condition) -> Self {
        match condition == Condition::Details {
            true => Self::Details { as_text: false },
            false => Self::of(condition.subject()),
        }
    }

    pub(super) fn of(value: Value) -> Self {
        match value {
            Value::Null => Self::Constant(Constant::Null),
            Value::Bool(flag) => Self::Constant(Constant::Bool(flag)),
            Value::Number(number) => Self::Constant(Constant::Number(number)),
            Value::String(text) => Self::Constant(Constant::String(text)),
            Value::Slot(slot) => Self::Slot(slot),
            Value::IssueSlot(slot) => Self::IssueSlot(slot),
            Value::Tag(name) => Self::Tag(name),
            Value::Detail(key) => Self::Detail(key),
            Value::Object(_) => Self::Object,
            Value::Array(_) => Self::List,
            Value::Issues(_) => Self::Issues,
            Value::Else(_) => Self::Choice,
            Value::PathSteps => Self::PathSteps,
            Value::If(&value, _) => Self::of(value),
        }
    }

    /// Whether it is written as a list, an object or a part of one. With nothing to hold, it is
    /// then empty, where any other value is `null`.
    pub(super) const fn is_collection(self) -> bool {
        match self {
            Self::Constant(_) | Self::Slot(_) | Self::Tag(_) | Self::Detail(_) | Self::Choice => {
                false
            }
            Self::IssueSlot(slot) => matches!(slot, IssueSlot::Path),
            Self::Object | Self::List | Self::Issues | Self::FirstIssue | Self::PathSteps => true,
            Self::Details { .. } | Self::ByField { .. } => true,
        }
    }

    /// Whether it is one of the forms of `Retry-After`.
    pub(crate) const fn is_wait(self) -> bool {
        matches!(self, Self::Slot(slot) if slot.is_wait())
    }
}

impl Constant {
    pub(crate) fn json(self) -> Json {
        match self {
            Self::Null => Json::Literal("null".to_owned()),
            Self::Bool(flag) => Json::Literal(flag.to_string()),
            Self::Number(number) => Json::Literal(number.to_owned()),
            Self::String(text) => text.into(),
        }
    }

    pub(crate) const fn json_type(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "boolean",
            Self::Number(_) => "number",
            Self::String(_) => "string",
        }
    }
}
