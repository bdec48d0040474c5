//! [`Issues::parse_json`], which finds the true path of a missing or repeated field.
//!
//! serde buffers what is under `flatten` or in a tagged enum. If a field is missing there, it names
//! the object at which the buffer began, and only the body can tell which object is meant.
//! `cursor` lists the objects that could be meant, and `probe` finds the one that is.
//!
//! A client chooses the body, so all of this reads it only a few times, however deep it is.

mod cursor;
mod probe;

use std::collections::BinaryHeap;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::serde_path::{self, FieldFault};
use crate::model::issues::{Issue, Issues, Segment, bounded};
use cursor::{Cursor, Object, Step};
use probe::{Failure, Prober};

type Error = serde_path_to_error::Error<serde_json::Error>;

/// Reads a body as the caller's type, and returns the error if that fails.
type Parse = fn(&[u8]) -> Option<Error>;

/// Only this many objects are considered, those nearest to the one that serde names.
const MOST_SUSPECTS: usize = 1024;

impl Issues {
    /// Deserializes a JSON body, and reports a mistake in it as an issue with a path. It works with
    /// any server, and needs the feature `serde_path_to_error`.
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
    /// The one issue at which deserializing stopped. Text after the JSON is an issue too.
    pub fn parse_json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Self> {
        let mut json = serde_json::Deserializer::from_slice(body);
        let value = serde_path_to_error::deserialize(&mut json)
            .map_err(|error| issue(&error, body, parse::<T>))?;
        json.end().map_err(|error| serde_path::syntax_issue(&error))?;
        Ok(value)
    }
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Option<Error> {
    serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_slice(body)).err()
}

fn issue(error: &Error, body: &[u8], parse: Parse) -> Issue {
    let message = serde_path::without_position(error.inner());
    let Some((fault, field)) = FieldFault::in_message(&message) else {
        let issue = serde_path::issue(error);
        // serde_json calls some values of the wrong type a syntax error, though the JSON is valid.
        let is_misfit = issue.get_code() == Some("syntax")
            && !message.starts_with("recursion limit")
            && serde_json::from_slice::<&RawValue>(body).is_ok();
        if is_misfit {
            let path = serde_path::known_steps(error.path());
            return bounded::issue("is not a valid value", path).code("invalid");
        }
        return issue;
    };
    if let Err(broken) = serde_json::from_slice::<&RawValue>(body) {
        return serde_path::syntax_issue(&broken);
    }
    let path = serde_path::known_steps(error.path());
    match (Search { body, fault, field, parse }).steps_below(&path, error) {
        Some(steps) => {
            let below = steps.iter().map(Step::segment);
            fault.at(&Vec::from_iter(path.into_iter().chain(below)), field)
        }
        None => fault.somewhere_in(&path, field),
    }
}

struct Search<'a> {
    body: &'a [u8],
    fault: FieldFault,
    field: &'a str,
    parse: Parse,
}

impl<'a> Search<'a> {
    /// The steps from the value at `path`, which serde names, to the object that has the fault.
    fn steps_below(&self, path: &[Segment<'_>], error: &Error) -> Option<Vec<Step<'a>>> {
        let (mut named, mut closers) = (Cursor::new(self.body), Vec::new());
        for &step in path {
            closers.push(named.enter(step)?);
        }
        let (suspects, end) = self.suspects(named)?;
        let culprit = match (self.fault, &suspects[..]) {
            (FieldFault::Duplicate, _) => *suspects.first()?,
            (FieldFault::Missing, [only]) if only.depth == 0 => *only,
            (FieldFault::Missing, _) => {
                closers.reverse();
                let (head, original) = (&self.body[..end], Failure::of(error));
                Prober::new(head, &closers, self.field, original, self.parse).culprit(&suspects)?
            }
        };
        if culprit.depth == 0 {
            return Some(Vec::new());
        }
        let mut steps = None;
        named.each_object(self.field, &mut |object, _, path| {
            if object == culprit {
                steps = Some(path.to_vec());
            }
        });
        steps
    }

    /// The objects in a value that lack or repeat the field, nearest first, and the value's end.
    fn suspects(&self, mut value: Cursor<'a>) -> Option<(Vec<Object>, usize)> {
        let mut nearest = BinaryHeap::new();
        value.each_object(self.field, &mut |object, times, _| {
            let has_fault = match self.fault {
                FieldFault::Missing => times == 0,
                FieldFault::Duplicate => times > 1,
            };
            if has_fault && nearest.len() < MOST_SUSPECTS {
                nearest.push(object);
            } else if has_fault && nearest.peek().is_some_and(|&farthest| object < farthest) {
                nearest.pop();
                nearest.push(object);
            }
        })?;
        Some((nearest.into_sorted_vec(), value.position()))
    }
}
