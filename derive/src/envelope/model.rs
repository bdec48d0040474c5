//! A declaration as the macro holds it. The runtime's `Value` and `Member` mirror these.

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
];

pub const ISSUE_SLOTS: &[&str] =
    &["path", "field", "pointer", "fragment", "message", "code", "location"];

pub struct Envelope {
    pub attrs: Vec<Attribute>,
    pub visibility: Visibility,
    pub ident: Ident,
    pub content_type: String,
    pub root: Value,
    /// Whether a mistaken part was left out.
    pub is_incomplete: bool,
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
}

pub enum Member {
    Keyed { key: Key, is_optional: bool, value: Value },
    Details(Span),
    FirstIssue(Vec<Member>),
    ByField { span: Span, pathless_key: Key, lists_all: bool },
}

pub struct Key {
    pub text: String,
    pub span: Span,
}

impl Value {
    /// Calls `visit` with the members of each object at or below this value.
    pub fn visit_objects<'a>(&'a self, visit: &mut dyn FnMut(&'a [Member])) {
        fn below<'a>(members: &'a [Member], visit: &mut dyn FnMut(&'a [Member])) {
            for member in members {
                match member {
                    Member::Keyed { value, .. } => value.visit_objects(visit),
                    Member::FirstIssue(members) => below(members, visit),
                    Member::Details(_) | Member::ByField { .. } => {}
                }
            }
        }

        match self {
            Self::Object(members) | Self::Issues(members) => {
                visit(members);
                below(members, visit);
            }
            Self::Array(items) => items.iter().for_each(|item| item.visit_objects(visit)),
            _ => {}
        }
    }

    pub fn places_issues(&self) -> bool {
        match self {
            Self::Issues(_) => true,
            Self::Array(items) => items.iter().any(Self::places_issues),
            Self::Object(members) => members.iter().any(|member| match member {
                Member::Keyed { value, .. } => value.places_issues(),
                Member::Details(_) => false,
                Member::FirstIssue(_) | Member::ByField { .. } => true,
            }),
            _ => false,
        }
    }
}

impl Member {
    /// The keys known at compile time that this member may put into its object.
    pub fn keys(&self) -> Vec<&Key> {
        match self {
            Self::Keyed { key, .. } | Self::ByField { pathless_key: key, .. } => vec![key],
            Self::FirstIssue(members) => members.iter().flat_map(Self::keys).collect(),
            Self::Details(_) => Vec::new(),
        }
    }
}
