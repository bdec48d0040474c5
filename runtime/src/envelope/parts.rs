//! A declaration as a flat list of the places in a body, for docs and contracts.

use std::fmt;

use super::{Declaration, Member, Value};
use crate::json::Json;

/// One place in a body.
#[derive(Debug, Clone)]
pub(crate) struct Part {
    /// For a spread, the path of its object.
    pub(crate) path: Vec<Step>,
    pub(crate) holds: Holds,
    /// Whether its key is declared with `?`.
    pub(crate) is_optional: bool,
    pub(crate) scope: Scope,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Key(&'static str),
    Index(usize),
    EachIssue,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    Value(Value),
    Details,
    ByField { pathless_key: &'static str, lists_all: bool },
}

/// What a part tells of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Error,
    EachIssue,
    FirstIssue,
}

impl Declaration {
    /// Every place below the root, in the order of the body. A container precedes what it holds.
    pub(crate) fn parts(&self) -> Vec<Part> {
        let mut walk = Walk(Vec::new());
        walk.inside(self.root(), &[], Scope::Error);
        walk.0
    }
}

struct Walk(Vec<Part>);

impl Walk {
    fn value(&mut self, value: Value, path: Vec<Step>, is_optional: bool, scope: Scope) {
        self.0.push(Part { path: path.clone(), holds: Holds::Value(value), is_optional, scope });
        self.inside(value, &path, scope);
    }

    fn inside(&mut self, value: Value, path: &[Step], scope: Scope) {
        match value {
            Value::Object(members) => self.members(members, path, scope),
            Value::Issues(members) => {
                self.members(members, &extended(path, Step::EachIssue), Scope::EachIssue);
            }
            Value::Array(items) => {
                for (index, &item) in items.iter().enumerate() {
                    self.value(item, extended(path, Step::Index(index)), false, scope);
                }
            }
            _ => {}
        }
    }

    fn members(&mut self, members: &[Member], path: &[Step], scope: Scope) {
        let spread = |holds| Part { path: path.to_vec(), holds, is_optional: true, scope };
        for &member in members {
            match member {
                Member::Required(key, value) | Member::Optional(key, value) => {
                    let is_optional = matches!(member, Member::Optional(..));
                    self.value(value, extended(path, Step::Key(key)), is_optional, scope);
                }
                Member::FirstIssue(members) => self.members(members, path, Scope::FirstIssue),
                Member::Details => self.0.push(spread(Holds::Details)),
                Member::MessagesByField(pathless_key) | Member::MessageByField(pathless_key) => {
                    let lists_all = matches!(member, Member::MessagesByField(_));
                    self.0.push(spread(Holds::ByField { pathless_key, lists_all }));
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
    /// A name such as `issues[].path` or `error.details.{field}`, which no other part has.
    pub(crate) fn name(&self) -> String {
        let dot = if self.path.is_empty() { "" } else { "." };
        match self.holds {
            Holds::Value(_) => Notation(&self.path).to_string(),
            Holds::Details => format!("{}{dot}{{detail}}", Notation(&self.path)),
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
            Step::Index(index) => write!(f, "[{index}]"),
            Step::EachIssue => f.write_str("[]"),
        })
    }
}
