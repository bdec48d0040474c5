//! Issues from `serde_path_to_error`.

use std::error::Error;

use serde_path_to_error::Segment as Step;

use super::serde_words::in_json_words;
use crate::model::issues::{Issue, Issues, Segment, bounded};

/// The one issue at which deserializing stopped.
///
/// ```
/// use api_error_catalog::Issue;
/// use std::collections::HashMap;
///
/// let json = &mut serde_json::Deserializer::from_str(r#"{"sizes":[1,"two"]}"#);
/// let error = serde_path_to_error::deserialize::<_, HashMap<String, Vec<u8>>>(json).unwrap_err();
/// assert_eq!(Issue::from(error).field(), Some("sizes[1]"));
/// ```
impl<E: Error + 'static> From<serde_path_to_error::Error<E>> for Issue {
    fn from(error: serde_path_to_error::Error<E>) -> Self {
        issue(&error)
    }
}

/// A list of the one issue at which deserializing stopped.
impl<E: Error + 'static> From<serde_path_to_error::Error<E>> for Issues {
    fn from(error: serde_path_to_error::Error<E>) -> Self {
        issue(&error).into()
    }
}

pub(super) fn issue<E: Error + 'static>(error: &serde_path_to_error::Error<E>) -> Issue {
    let json = (error.inner() as &dyn Error).downcast_ref::<serde_json::Error>();
    let message = match json {
        Some(json) if json.is_io() => return Issue::new("could not be read").code("unreadable"),
        Some(json) if !json.is_data() => {
            let misfit = misfit_issue(&json.to_string(), error.path());
            return misfit.unwrap_or_else(|| syntax_issue(json));
        }
        Some(json) => without_position(json),
        None => error.inner().to_string(),
    };

    let path = known_steps(error.path());
    match FieldFault::in_message(&message) {
        Some((fault, field)) if path.len() == error.path().iter().len() => fault.at(&path, field),
        Some((fault, field)) => fault.somewhere_in(&path, field),
        None => bounded::issue(&in_json_words(&message), path).code(code(&message)),
    }
}

pub(super) fn without_position(error: &serde_json::Error) -> String {
    let mut text = error.to_string();
    let position = format!(" at line {} column {}", error.line(), error.column());
    text.truncate(text.strip_suffix(&position).map_or(text.len(), str::len));
    text
}

/// serde reports these on the object, and names the field only in its text.
#[derive(Clone, Copy)]
pub(super) enum FieldFault {
    Missing,
    Duplicate,
}

impl FieldFault {
    pub(super) fn in_message(message: &str) -> Option<(Self, &str)> {
        let named = |fault, prefix| Some((fault, message.strip_prefix(prefix)?.strip_suffix('`')?));
        named(Self::Missing, "missing field `")
            .or_else(|| named(Self::Duplicate, "duplicate field `"))
    }

    /// The issue of a field of the object at `path`.
    pub(super) fn at(self, path: &[Segment<'_>], field: &str) -> Issue {
        let whole = path.iter().copied().chain([Segment::Key(field)]);
        if bounded::steps(whole.clone()).count() <= path.len() {
            return self.somewhere_in(path, field);
        }
        let message = match self {
            Self::Missing => "is required",
            Self::Duplicate => "is given more than once",
        };
        Issue::new(message).segments(whole).code(self.code())
    }

    /// The issue of a field at an unknown depth below `path`.
    pub(super) fn somewhere_in(self, path: &[Segment<'_>], field: &str) -> Issue {
        let message = match self {
            Self::Missing => format!("lacks a required field `{field}`"),
            Self::Duplicate => format!("has a field `{field}` more than once"),
        };
        bounded::issue(&message, path.iter().copied()).code(self.code())
    }

    const fn code(self) -> &'static str {
        match self {
            Self::Missing => "required",
            Self::Duplicate => "duplicate",
        }
    }
}

/// serde_json calls some values that do not fit their type a syntax error, such as `null` for an
/// enum. It says the same of a missing value, so the messages hold for both.
fn misfit_issue(text: &str, path: &serde_path_to_error::Path) -> Option<Issue> {
    const MISFITS: [(&str, &str, &str); 4] = [
        ("expected value at ", "is not a valid value", "invalid"),
        ("number out of range at ", "is out of range", "invalid"),
        ("trailing characters at ", "has too many items", "length"),
        ("invalid value: expected key to be a number ", "has a key that is no number", "invalid"),
    ];
    let (_, message, code) = MISFITS.iter().find(|(start, ..)| text.starts_with(start))?;
    let issue = bounded::issue(message, known_steps(path)).code(code);
    issue.field().is_some().then_some(issue)
}

/// Broken JSON has no field to blame, so the message keeps its line and column.
pub(super) fn syntax_issue(error: &serde_json::Error) -> Issue {
    Issue::new(format!("is not valid JSON: {error}")).code("syntax")
}

/// A path ends before a key that is not known: what follows would point at another value.
pub(super) fn known_steps(path: &serde_path_to_error::Path) -> Vec<Segment<'_>> {
    let segments = path.iter().map_while(|step| match step {
        Step::Seq { index } => Some(Segment::Index(*index)),
        Step::Map { key } | Step::Enum { variant: key } => Some(Segment::Key(key)),
        Step::Unknown => None,
    });
    segments.collect()
}

fn code(message: &str) -> &'static str {
    const BY_PREFIX: [(&str, &str); 4] = [
        ("invalid type: ", "type"),
        ("invalid length ", "length"),
        ("unknown field `", "unknown_field"),
        ("unknown variant `", "unknown_variant"),
    ];
    let known = BY_PREFIX.iter().find(|(prefix, _)| message.starts_with(prefix));
    known.map_or("invalid", |(_, code)| code)
}
