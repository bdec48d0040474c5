//! Whether a value has a shape.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::integers::Integers;
use super::model::{Case, KEY_PATTERN, Object, Shape, Shaped};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::generate::export) enum Verdict {
    No,
    /// It turns on a limit that cannot be checked here, such as a pattern that looks ahead.
    Unchecked,
    Yes,
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

fn all(verdicts: impl IntoIterator<Item = Verdict>) -> Verdict {
    verdicts.into_iter().min().unwrap_or(Verdict::Yes)
}

impl Shaped {
    pub(in crate::generate::export) fn admits(&self, value: &Value) -> Verdict {
        self.shape_admits(&self.root, value)
    }

    fn shape_admits(&self, shape: &Shape, value: &Value) -> Verdict {
        let cases = self.cases(shape).into_iter();
        cases.map(|case| self.case_admits(case, value)).max().unwrap_or(Verdict::No)
    }

    pub(super) fn case_admits(&self, case: Case<'_>, value: &Value) -> Verdict {
        let by_type = match (case.shape, value) {
            (Shape::Any, _)
            | (Shape::Null, Value::Null)
            | (Shape::Boolean, Value::Bool(_))
            | (Shape::Number, Value::Number(_))
            | (Shape::String, Value::String(_)) => Verdict::Yes,
            (Shape::Integer(range), Value::Number(number)) => {
                let is_within = |it| range.contains(Integers { least: it, most: it });
                number.as_i128().is_some_and(is_within).into()
            }
            (Shape::Word(word), Value::String(text)) => (word == text).into(),
            (Shape::Literal(json), _) => {
                serde_json::from_str(json).is_ok_and(|it: Value| it == *value).into()
            }
            (Shape::List(item), Value::Array(values)) => {
                all(values.iter().map(|value| self.shape_admits(item, value)))
            }
            (Shape::Tuple(items), Value::Array(values)) if items.len() == values.len() => {
                all(items.iter().zip(values).map(|(item, value)| self.shape_admits(item, value)))
            }
            (Shape::Object(object), Value::Object(members)) => self.object_admits(object, members),
            _ => Verdict::No,
        };
        let limits = case.limits.iter().map(|(keyword, limit)| keeps(value, keyword, limit));
        by_type.min(all(limits))
    }

    fn object_admits(&self, object: &Object, members: &Map<String, Value>) -> Verdict {
        let is_whole = object.required.keys().all(|key| members.contains_key(key));
        let each = members.iter().filter_map(|(key, value)| {
            Some(self.shape_admits(object.field(key).or(object.others.as_ref())?, value))
        });
        all(each).min(is_whole.into())
    }
}

fn keeps(value: &Value, keyword: &str, limit: &str) -> Verdict {
    let size = match value {
        Value::Number(number) => number.as_f64(),
        Value::String(text) => Some(text.chars().count() as f64),
        Value::Array(items) => Some(items.len() as f64),
        Value::Object(members) => Some(members.len() as f64),
        Value::Null | Value::Bool(_) => None,
    };
    match (keyword, value, size.zip(limit.parse::<f64>().ok())) {
        // To JSON Schema it is only a remark.
        ("format", ..) => Verdict::Yes,
        ("pattern", Value::String(text), _) => matches(limit, text),
        (KEY_PATTERN, Value::Object(members), _) => {
            all(members.keys().map(|it| matches(limit, it)))
        }
        ("uniqueItems", Value::Array(items), _) => {
            let mut seen = HashSet::new();
            items.iter().all(|item| seen.insert(item)).into()
        }
        // The one that schemars writes, for a signed `NonZero`.
        ("not", ..) if limit == r#"{"const":0}"# => (*value != 0).into(),
        ("exclusiveMinimum", _, Some((size, limit))) => (size > limit).into(),
        ("exclusiveMaximum", _, Some((size, limit))) => (size < limit).into(),
        ("multipleOf", _, Some((size, limit))) => ((size / limit).fract() == 0.0).into(),
        (_, _, Some((size, limit))) if keyword.starts_with("min") => (size >= limit).into(),
        (_, _, Some((size, limit))) if keyword.starts_with("max") => (size <= limit).into(),
        _ => Verdict::Unchecked,
    }
}

#[cfg(feature = "schemars")]
fn matches(pattern: &str, text: &str) -> Verdict {
    regex_lite::Regex::new(pattern).map_or(Verdict::Unchecked, |it| it.is_match(text).into())
}

#[cfg(not(feature = "schemars"))]
const fn matches(_: &str, _: &str) -> Verdict {
    Verdict::Unchecked
}
