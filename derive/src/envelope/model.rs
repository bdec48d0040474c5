//! A declaration as the macro holds it. The runtime's `Value` and `Member` mirror these.

use std::collections::HashSet;
use std::iter;

use proc_macro2::Span;
use syn::{Attribute, Ident, Visibility};

pub const SLOTS: &[&str] = &[
    "code",
    "message",
    "title",
    "status",
    "status_string",
    "docs_url",
    "request_id",
    "retry_after",
    "retry_after_ms",
    "retry_after_duration",
    "retryable",
    "request_path",
];

pub const ISSUE_SLOTS: &[&str] =
    &["path", "field", "pointer", "fragment", "message", "code", "location"];

pub struct Envelope {
    pub attrs: Vec<Attribute>,
    pub visibility: Visibility,
    pub ident: Ident,
    pub head: Head,
    pub root: Value,
    /// Whether a mistaken part was left out.
    pub is_incomplete: bool,
}

/// What the attributes say about a response.
pub struct Head {
    pub content_type: String,
    pub status_line: Option<u16>,
    pub headers: Vec<(Key, Value)>,
}

pub enum Value {
    Null,
    Bool(bool),
    Number(String),
    String(String),
    Object(Vec<Member>),
    Array(Vec<Value>),
    /// One of [`SLOTS`].
    Slot(&'static str),
    Tag(String),
    Issues(Vec<Member>),
    /// One of [`ISSUE_SLOTS`].
    IssueSlot(&'static str),
    Detail(String),
    Else(Vec<Value>),
    If(Box<Value>, Condition),
    PathSteps,
}

pub enum Condition {
    /// A `Slot`, `Tag`, `Detail` or `IssueSlot`.
    Present(Box<Value>),
    Issues,
    Details,
}

pub enum Member {
    Keyed { key: Key, is_optional: bool, value: Value },
    Details { span: Span, as_text: bool },
    FirstIssue(Vec<Member>),
    ByField { span: Span, pathless_key: Key, lists_all: bool },
}

pub struct Key {
    pub text: String,
    pub span: Span,
}

impl Envelope {
    /// Whether a response holds the message as it is, and no JSON.
    pub fn is_plain_text(&self) -> bool {
        let essence = self.head.content_type.split(';').next().unwrap_or_default();
        matches!(self.root, Value::Slot("message"))
            && essence.trim_end().eq_ignore_ascii_case("text/plain")
    }

    pub fn uses_request_path(&self) -> bool {
        let is_path = |value: &Value| matches!(value, Value::Slot("request_path"));
        let in_headers = self.head.headers.iter().flat_map(|(_, value)| value.walk());
        self.root.walk().into_iter().chain(in_headers).any(|value| match value {
            Value::If(_, Condition::Present(asked)) => is_path(asked),
            other => is_path(other),
        })
    }
}

impl Value {
    /// This value and each that is written inside or instead of it, in their order.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn walk(&self) -> Vec<&Self> {
        let inside = match self {
            Self::Object(members) | Self::Issues(members) => {
                members.iter().flat_map(Member::values).collect()
            }
            Self::Array(items) | Self::Else(items) => items.iter().collect(),
            Self::If(value, _) => vec![&**value],
            Self::Null | Self::Bool(_) | Self::Number(_) | Self::String(_) => Vec::new(),
            Self::Slot(_) | Self::IssueSlot(_) | Self::Tag(_) | Self::Detail(_) => Vec::new(),
            Self::PathSteps => Vec::new(),
        };
        iter::once(self).chain(inside.into_iter().flat_map(Self::walk)).collect()
    }

    /// The members of each object at or below this value.
    pub fn objects(&self) -> impl Iterator<Item = &[Member]> {
        self.walk().into_iter().filter_map(|value| match value {
            Self::Object(members) | Self::Issues(members) => Some(members.as_slice()),
            _ => None,
        })
    }

    pub fn places_issues(&self) -> bool {
        let spreads_issues =
            |member: &Member| matches!(member, Member::FirstIssue(_) | Member::ByField { .. });
        self.walk().iter().any(|value| matches!(value, Self::Issues(_)))
            || self.objects().flatten().any(spreads_issues)
    }

    /// The key of each `detail("key")`, once.
    pub fn named_details(&self) -> Vec<&str> {
        let mut seen = HashSet::new();
        let keys = self.walk().into_iter().filter_map(|value| match value {
            Self::Detail(key) => Some(key.as_str()),
            _ => None,
        });
        keys.filter(|&key| seen.insert(key)).collect()
    }
}

impl Member {
    /// The keys known at compile time that this member may put into its object.
    pub fn keys(&self) -> Vec<&Key> {
        match self {
            Self::Keyed { key, .. } | Self::ByField { pathless_key: key, .. } => vec![key],
            Self::FirstIssue(members) => members.iter().flat_map(Self::keys).collect(),
            Self::Details { .. } => Vec::new(),
        }
    }

    fn values(&self) -> Vec<&Value> {
        match self {
            Self::Keyed { value, .. } => vec![value],
            Self::FirstIssue(members) => members.iter().flat_map(Self::values).collect(),
            Self::Details { .. } | Self::ByField { .. } => Vec::new(),
        }
    }
}
