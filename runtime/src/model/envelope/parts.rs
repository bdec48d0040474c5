//! A declaration as a flat list of the places in a body, for docs and contracts.

use std::fmt;

use super::declaration::Declaration;
use super::value::{Condition, Member, Value};
use crate::text::json::Json;

/// One place in a response.
#[derive(Debug, Clone)]
pub(crate) struct Part {
    /// For a spread, the path of its object. Empty for a root that is no plain object or list.
    pub(crate) path: Vec<Step>,
    pub(crate) holds: Holds,
    /// Whether its key is declared with `?`, or it is a spread or a header.
    pub(crate) is_optional: bool,
    pub(crate) scope: Scope,
    /// Each `else` and `if` on the way from the root to here, the outermost first.
    pub(crate) guards: Vec<Guard>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Key(&'static str),
    Index(usize),
    /// The element that is declared at this position but may stand at another or at none, as it or
    /// one before it has an `if` or is `..path`.
    Floating(usize),
    EachIssue,
    /// The whole path of a header.
    Header(&'static str),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    /// Never an `Else` or an `If`: those are [`Guard`]s.
    Value(Value),
    Details,
    DetailsAsText,
    ByField {
        pathless_key: &'static str,
        lists_all: bool,
    },
}

/// Where a part stands. In an issue, a `Value::Slot`, `Tag` or `Detail` still tells of the error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Error,
    EachIssue,
    FirstIssue,
}

/// Why a part may be missing. It stands on the value at the first `depth` steps of the part's path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Guard {
    /// The value is `of[position]`, among the alternatives of an `else`.
    Alternative {
        of: &'static [Value],
        position: usize,
        depth: usize,
    },
    If {
        condition: Condition,
        depth: usize,
    },
}

impl Declaration {
    /// Every place of the body, in its order. A container precedes what it holds, and the
    /// alternatives of an `else` share one path. A root that is an object or a list is no part.
    pub(crate) fn parts(&self) -> Vec<Part> {
        let mut walk = Walk::default();
        match self.root() {
            root @ (Value::Object(_) | Value::Array(_)) => walk.inside(root, &[], Scope::Error),
            root => walk.value(root, &[], false, Scope::Error),
        }
        walk.parts
    }

    /// A part for each header, or for each of its alternatives.
    pub(crate) fn header_parts(&self) -> Vec<Part> {
        let mut walk = Walk::default();
        for &(name, value) in self.headers() {
            walk.value(value, &[Step::Header(name)], true, Scope::Error);
        }
        walk.parts
    }
}

#[derive(Default)]
struct Walk {
    parts: Vec<Part>,
    guards: Vec<Guard>,
}

impl Walk {
    fn push(&mut self, holds: Holds, path: &[Step], is_optional: bool, scope: Scope) {
        let (path, guards) = (path.to_vec(), self.guards.clone());
        self.parts.push(Part { path, holds, is_optional, scope, guards });
    }

    fn value(&mut self, value: Value, path: &[Step], is_optional: bool, scope: Scope) {
        let depth = path.len();
        let mut guarded = |guard, value| {
            self.guards.push(guard);
            self.value(value, path, is_optional, scope);
            self.guards.pop();
        };
        match value {
            Value::Else(of) => {
                for (position, &alternative) in of.iter().enumerate() {
                    guarded(Guard::Alternative { of, position, depth }, alternative);
                }
            }
            Value::If(&value, condition) => guarded(Guard::If { condition, depth }, value),
            _ => {
                self.push(Holds::Value(value), path, is_optional, scope);
                self.inside(value, path, scope);
            }
        }
    }

    fn inside(&mut self, value: Value, path: &[Step], scope: Scope) {
        match value {
            Value::Object(members) => self.members(members, path, scope),
            Value::Issues(members) => {
                self.members(members, &extended(path, Step::EachIssue), Scope::EachIssue);
            }
            Value::Array(items) => {
                let mut floats = false;
                for (index, &item) in items.iter().enumerate() {
                    floats |= matches!(item, Value::If(..) | Value::PathSteps);
                    let step = if floats { Step::Floating(index) } else { Step::Index(index) };
                    self.value(item, &extended(path, step), false, scope);
                }
            }
            _ => {}
        }
    }

    fn members(&mut self, members: &[Member], path: &[Step], scope: Scope) {
        for &member in members {
            match member {
                Member::Required(key, value) | Member::Optional(key, value) => {
                    let is_optional = matches!(member, Member::Optional(..));
                    self.value(value, &extended(path, Step::Key(key)), is_optional, scope);
                }
                Member::FirstIssue(members) => self.members(members, path, Scope::FirstIssue),
                Member::Details => self.push(Holds::Details, path, true, scope),
                Member::DetailsAsText => self.push(Holds::DetailsAsText, path, true, scope),
                Member::MessagesByField(pathless_key) | Member::MessageByField(pathless_key) => {
                    let lists_all = matches!(member, Member::MessagesByField(_));
                    self.push(Holds::ByField { pathless_key, lists_all }, path, true, scope);
                }
            }
        }
    }
}

fn extended(path: &[Step], step: Step) -> Vec<Step> {
    [path, &[step]].concat()
}

impl Value {
    /// The JSON of a constant that is no container.
    pub(crate) fn constant(self) -> Option<Json> {
        match self {
            Self::Null => Some(Json::Literal("null".to_owned())),
            Self::Bool(constant) => Some(Json::Literal(constant.to_string())),
            Self::Number(constant) => Some(Json::Literal(constant.to_owned())),
            Self::String(constant) => Some(constant.into()),
            _ => None,
        }
    }
}

impl Part {
    /// A name such as `issues[].path` or `error.details.{field}`, which only the alternatives of
    /// an `else` share. The root's is empty.
    pub(crate) fn name(&self) -> String {
        let dot = if self.path.is_empty() { "" } else { "." };
        match self.holds {
            Holds::Value(_) => Notation(&self.path).to_string(),
            Holds::Details | Holds::DetailsAsText => {
                format!("{}{dot}{{detail}}", Notation(&self.path))
            }
            Holds::ByField { .. } => format!("{}{dot}{{field}}", Notation(&self.path)),
        }
    }
}

/// Shows a path as JavaScript would reach it.
pub(crate) struct Notation<'a>(pub(crate) &'a [Step]);

impl fmt::Display for Notation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_word = |key: &str| {
            !key.is_empty() && key.bytes().all(|b| b.is_ascii_alphanumeric() || b"_-".contains(&b))
        };
        self.0.iter().enumerate().try_for_each(|(position, step)| match *step {
            Step::Key(key) if !is_word(key) => write!(f, "[{}]", Json::from(key).inline()),
            Step::Key(key) if position == 0 => f.write_str(key),
            Step::Key(key) => write!(f, ".{key}"),
            Step::Index(index) | Step::Floating(index) => write!(f, "[{index}]"),
            Step::EachIssue => f.write_str("[]"),
            Step::Header(name) => f.write_str(name),
        })
    }
}
