//! Finds the object that needs a missing field: it adds the field, deserializes the body again,
//! and looks at how the error changes.

use super::cursor::Object;
use super::{Error, Parse};
use crate::adapters::{serde_path, serde_words};

/// How often a body may be deserialized again. That is enough to clear the object that serde
/// names, to pick one of the others, and to confirm it.
const PROBES: usize = 5;

/// A small body may have more probes, up to this many bytes in all.
const BYTES_FOR_SMALL_BODIES: usize = 64 * 1024;

const UNKNOWN_KEY: &str = "a key that no type has";

/// The end of the numbers that [`Prober::first_reader`] adds, by which it finds one in a message.
const MARKER: &str = ".0625";

/// An error without its line and column, which differ from one probe to the next.
#[derive(PartialEq)]
pub(super) struct Failure {
    depth: usize,
    path: String,
    message: String,
}

impl Failure {
    pub(super) fn of(error: &Error) -> Self {
        let message = serde_path::without_position(error.inner());
        Self { depth: error.path().iter().len(), path: error.path().to_string(), message }
    }

    fn with_key_replaced(self, old: &str, new: &str) -> Self {
        let (path, message) = (self.path.replace(old, new), self.message.replace(old, new));
        Self { path, message, ..self }
    }
}

enum Outcome {
    /// The value that serde named was deserialized.
    Fixed,
    Unchanged,
    Changed(Failure),
}

/// Its methods return `None` once the probes are used up.
pub(super) struct Prober<'a> {
    /// The body, up to the end of the value that serde names. The rest is left out: if an object or
    /// a list goes on after an error, serde_json counts the body's lines again for each level.
    head: &'a [u8],
    /// The brackets that are still open there.
    closers: &'a [u8],
    field: &'a str,
    original: Failure,
    parse: Parse,
    probes_left: usize,
}

impl<'a> Prober<'a> {
    pub(super) fn new(
        head: &'a [u8],
        closers: &'a [u8],
        field: &'a str,
        original: Failure,
        parse: Parse,
    ) -> Self {
        let probes_left = PROBES.max(BYTES_FOR_SMALL_BODIES / head.len().max(1));
        Self { head, closers, field, original, parse, probes_left }
    }

    /// The object that needs the field, among those that lack it. They are given nearest first.
    pub(super) fn culprit(mut self, suspects: &[Object]) -> Option<Object> {
        let (named, inner) = suspects.split_at(suspects.partition_point(|it| it.depth == 0));
        if let [named] = *named
            && self.needs_field(named)?
        {
            return Some(named);
        }
        let likeliest = if inner.len() > 1 { self.first_reader(inner) } else { None };
        let others = inner.iter().copied().filter(|&other| Some(other) != likeliest);
        for suspect in likeliest.into_iter().chain(others) {
            if self.needs_field(suspect)? {
                return Some(suspect);
            }
        }
        None
    }

    /// The first object whose type reads the field, which one probe finds among any number.
    ///
    /// Each object gets the field with a number of its own. Few types accept a negative fraction,
    /// and serde quotes the value that it refuses.
    fn first_reader(&mut self, objects: &[Object]) -> Option<Object> {
        let numbered = objects.iter().enumerate();
        let additions = numbered.map(|(number, &object)| (object, format!("-{number}{MARKER}")));
        let Outcome::Changed(failure) = self.probe(self.field, additions.collect())? else {
            return None;
        };
        let (_, number) = failure.message.split_once(MARKER)?.0.rsplit_once('-')?;
        objects.get(number.parse::<usize>().ok()?).copied()
    }

    /// Whether the error is that this object lacks the field. It takes one to three probes.
    fn needs_field(&mut self, object: Object) -> Option<bool> {
        let field = self.field;
        let mut add = |key, value: &str| self.probe(key, vec![(object, value.to_owned())]);
        let with_null = match add(field, "null")? {
            // The object ignores the field, or has it as an `Option`.
            Outcome::Unchanged => return Some(false),
            Outcome::Changed(failure) if failure.message.starts_with("unknown field `") => {
                return Some(false);
            }
            Outcome::Changed(failure) => match add(field, sample_for(&failure.message))? {
                // The field has a default.
                Outcome::Unchanged => return Some(false),
                Outcome::Fixed => return Some(true),
                Outcome::Changed(_) => Some(failure),
            },
            Outcome::Fixed => None,
        };
        // A map treats the field like any other key.
        Some(match add(UNKNOWN_KEY, "null")? {
            Outcome::Unchanged => true,
            Outcome::Fixed => with_null.is_some(),
            Outcome::Changed(other) => {
                with_null != Some(other.with_key_replaced(UNKNOWN_KEY, field))
            }
        })
    }

    /// Adds `key` at the end of each object, with that object's JSON value, and deserializes.
    fn probe(&mut self, key: &str, mut additions: Vec<(Object, String)>) -> Option<Outcome> {
        self.probes_left = self.probes_left.checked_sub(1)?;
        additions.sort_unstable_by_key(|(object, _)| object.closer);
        let (key, mut copied) = (serde_json::Value::from(key).to_string(), 0);
        let mut body = Vec::new();
        for (object, value) in additions {
            let before = &self.head[..object.closer];
            let comma = if before.trim_ascii_end().ends_with(b"{") { "" } else { "," };
            body.extend_from_slice(&before[copied..]);
            body.extend_from_slice(format!("{comma}{key}:{value}").as_bytes());
            copied = object.closer;
        }
        body.extend_from_slice(&self.head[copied..]);
        body.extend_from_slice(self.closers);

        Some(match (self.parse)(&body).as_ref().map(Failure::of) {
            Some(failure) if failure == self.original => Outcome::Unchanged,
            Some(failure) if failure.depth >= self.closers.len() => Outcome::Changed(failure),
            // An error further out is about the part of the body that was left out.
            Some(_) | None => Outcome::Fixed,
        })
    }
}

/// A value of the JSON type that serde's message asks for.
fn sample_for(message: &str) -> &'static str {
    let expected = message.rsplit_once(", expected ").map_or("", |(_, expected)| expected);
    match expected.split(' ').find(|word| !matches!(*word, "a" | "an")) {
        Some("boolean") => "false",
        Some("sequence" | "array" | "tuple") => "[]",
        Some("map" | "struct") => "{}",
        _ if serde_words::scalar(expected).is_some() => "0",
        _ => "\"\"",
    }
}
