//! [`Issues::parse_json`], and its search for the object that lacks a field.
//!
//! serde buffers what is under `flatten` or in a tagged enum, and reports a field that is missing
//! there on the object at which the buffer began. Only the body can tell which object is meant.

use std::collections::VecDeque;
use std::fmt;

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer as _, MapAccess};
use serde_json::value::RawValue;

use super::serde_path::{self, FieldFault};
use crate::model::issues::{Issue, Issues, Segment, bounded};

type Error = serde_path_to_error::Error<serde_json::Error>;

/// The search reads no more bytes than this, once it is past the object that serde names.
const SEARCH_BUDGET: usize = 4 << 20;

/// What looking at a value costs however short it is, which bounds the search's memory.
const COST_OF_A_VALUE: usize = 256;

const SAMPLES: [&str; 5] = ["\"\"", "0", "false", "[]", "{}"];

impl Issues {
    /// Deserializes a JSON body, on any server. It needs the feature `serde_path_to_error`.
    ///
    /// ```
    /// use api_error_catalog::Issues;
    ///
    /// #[derive(Debug, serde::Deserialize)]
    /// struct Page { title: String }
    ///
    /// let issues = Issues::parse_json::<Vec<Page>>(br#"[{"title":"One"},{}]"#).unwrap_err();
    /// assert_eq!(issues.as_slice()[0].to_string(), "[1].title: is required");
    /// ```
    ///
    /// # Errors
    ///
    /// The one issue at which deserializing stopped. Text after the JSON is one too.
    pub fn parse_json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Self> {
        let mut json = serde_json::Deserializer::from_slice(body);
        let value = serde_path_to_error::deserialize(&mut json)
            .map_err(|error| issue(&error, body, failure::<T>))?;
        json.end().map_err(|error| serde_path::syntax_issue(&error))?;
        Ok(value)
    }
}

/// Where and why `body` is no `T`.
fn failure<T: DeserializeOwned>(body: &[u8]) -> Option<String> {
    let json = &mut serde_json::Deserializer::from_slice(body);
    serde_path_to_error::deserialize::<_, T>(json).err().as_ref().map(describe)
}

fn describe(error: &Error) -> String {
    format!("{}: {}", error.path(), serde_path::without_position(error.inner()))
}

fn issue(error: &Error, body: &[u8], failure: fn(&[u8]) -> Option<String>) -> Issue {
    let message = serde_path::without_position(error.inner());
    let Some((fault, field)) = FieldFault::in_message(&message) else {
        let issue = serde_path::issue(error);
        // serde_json calls more misfits a syntax error than its text alone can tell.
        let is_misfit = issue.get_code() == Some("syntax")
            && !message.starts_with("recursion limit")
            && serde_json::from_slice::<&RawValue>(body).is_ok();
        if is_misfit {
            let path = serde_path::known_steps(error.path());
            return bounded::issue("is not a valid value", path).code("invalid");
        }
        return issue;
    };
    let whole = match serde_json::from_slice(body) {
        Ok(whole) => whole,
        Err(broken) => return serde_path::syntax_issue(&broken),
    };
    let path = serde_path::known_steps(error.path());
    let search = Search { body, fault, field, failure, original: describe(error) };
    let start = path.iter().try_fold(whole, |value, &step| child(value, step));
    match start.and_then(|start| search.steps_from(start)) {
        Some(steps) => fault.at(
            &Vec::from_iter(path.into_iter().chain(steps.iter().map(SearchStep::segment))),
            field,
        ),
        None => fault.somewhere_in(&path, field),
    }
}

struct Search<'a> {
    body: &'a [u8],
    fault: FieldFault,
    field: &'a str,
    failure: fn(&[u8]) -> Option<String>,
    original: String,
}

impl Search<'_> {
    /// The way from `start` to the nearest object that has the fault.
    fn steps_from(&self, start: &RawValue) -> Option<Vec<SearchStep>> {
        let mut budget = SEARCH_BUDGET;
        let mut queue = VecDeque::from([(Vec::new(), start)]);
        while let Some((steps, value)) = queue.pop_front() {
            let children = children(value);
            let is_field =
                |(step, _): &&(SearchStep, _)| step.segment() == Segment::Key(self.field);
            let times = children.iter().filter(is_field).count();
            let mut inner =
                children.into_iter().filter(|(_, child)| is_container(child)).peekable();

            match self.fault {
                FieldFault::Duplicate if times > 1 => return Some(steps),
                FieldFault::Missing if times == 0 && value.get().starts_with('{') => {
                    let is_only_suspect = steps.is_empty() && inner.peek().is_none();
                    if is_only_suspect || self.wants_field(value) {
                        return Some(steps);
                    }
                    budget = budget.checked_sub((SAMPLES.len() + 2) * self.body.len())?;
                }
                FieldFault::Duplicate | FieldFault::Missing => {}
            }
            for (step, child) in inner {
                let steps = Vec::from_iter(steps.iter().cloned().chain([step]));
                let path_len = steps.iter().map(SearchStep::size).sum::<usize>();
                let cost = COST_OF_A_VALUE + path_len + child.get().len();
                let Some(left) = budget.checked_sub(cost) else { break };
                budget = left;
                queue.push_back((steps, child));
            }
        }
        None
    }

    /// Whether the failure is that this object lacks the field, found by adding it.
    fn wants_field(&self, object: &RawValue) -> bool {
        const STRANGER: &str = "a key that no type has";
        let inside = object.get().as_ptr().addr() - self.body.as_ptr().addr() + "{".len();
        let (before, after) = self.body.split_at(inside);
        let comma = if after.trim_ascii_start().starts_with(b"}") { "" } else { "," };
        let failure_with = |key: &str, value: &str| {
            let member = format!("{}:{value}{comma}", serde_json::Value::from(key));
            (self.failure)(&[before, member.as_bytes(), after].concat())
        };
        let differs_from_stranger = || {
            let strange = failure_with(STRANGER, "null");
            failure_with(self.field, "null")
                != strange.map(|text| text.replace(STRANGER, self.field))
        };
        // A field with a default is known too, but a value for it mends nothing.
        let matters =
            |value: &&str| failure_with(self.field, value).as_ref() != Some(&self.original);
        SAMPLES.iter().all(matters) && differs_from_stranger()
    }
}

#[derive(Clone)]
enum SearchStep {
    Key(String),
    Index(usize),
}

impl SearchStep {
    fn segment(&self) -> Segment<'_> {
        match self {
            Self::Key(key) => Segment::Key(key),
            Self::Index(index) => Segment::Index(*index),
        }
    }

    fn size(&self) -> usize {
        size_of::<Self>() + if let Self::Key(key) = self { key.len() } else { 0 }
    }
}

fn is_container(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

fn child<'a>(value: &'a RawValue, wanted: Segment<'_>) -> Option<&'a RawValue> {
    let mut children = children(value).into_iter();
    children.find_map(|(step, child)| (step.segment() == wanted).then_some(child))
}

/// An object's members, repeated ones too, or the containers in an array.
fn children(value: &RawValue) -> Vec<(SearchStep, &RawValue)> {
    serde_json::Deserializer::from_str(value.get()).deserialize_any(Children).unwrap_or_default()
}

struct Children;

impl<'de> de::Visitor<'de> for Children {
    type Value = Vec<(SearchStep, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        let mut children = Vec::new();
        while let Some((key, value)) = members.next_entry()? {
            children.push((SearchStep::Key(key), value));
        }
        Ok(children)
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        let items = Vec::<&RawValue>::deserialize(de::value::SeqAccessDeserializer::new(items))?;
        let containers = items.into_iter().enumerate().filter(|(_, item)| is_container(item));
        Ok(containers.map(|(index, item)| (SearchStep::Index(index), item)).collect())
    }
}
