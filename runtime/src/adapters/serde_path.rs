//! Issues from `serde_path_to_error`.

use std::error::Error;

use serde_path_to_error::Segment as Step;

use crate::issues::{Issue, Issues, Segment};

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
    let text = error.inner().to_string();
    let message = match (error.inner() as &dyn Error).downcast_ref::<serde_json::Error>() {
        Some(json) if json.is_io() => return Issue::new("could not be read").code("unreadable"),
        Some(json) if !json.is_data() => {
            return misfit_issue(&text, error.path()).unwrap_or_else(|| syntax_issue(json));
        }
        Some(json) => {
            let position = format!(" at line {} column {}", json.line(), json.column());
            text.strip_suffix(&position).unwrap_or(&text)
        }
        None => &text,
    };

    let mut path: Vec<_> = error.path().iter().map_while(segment).collect();
    // serde reports these on the object, and names the field only in its text.
    let named = |prefix| message.strip_prefix(prefix)?.strip_suffix('`');
    let (message, code, field) = if let Some(field) = named("missing field `") {
        ("is required".to_owned(), "required", Some(field))
    } else if let Some(field) = named("duplicate field `") {
        ("is given more than once".to_owned(), "duplicate", Some(field))
    } else {
        (without_type_names(message), code(message), None)
    };
    if path.len() == error.path().iter().len() {
        path.extend(field.map(Segment::Key));
    }
    Issue::new(message).segments(path).code(code)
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
    let issue = Issue::new(message).segments(path.iter().map_while(segment)).code(code);
    issue.field().is_some().then_some(issue)
}

/// Broken JSON has no field to blame, so the message keeps its line and column.
pub(super) fn syntax_issue(error: &serde_json::Error) -> Issue {
    Issue::new(format!("is not valid JSON: {error}")).code("syntax")
}

/// A path ends before a key that is not known: what follows would point at another value.
fn segment(step: &Step) -> Option<Segment<'_>> {
    match step {
        Step::Seq { index } => Some(Segment::Index(*index)),
        Step::Map { key } | Step::Enum { variant: key } => Some(Segment::Key(key)),
        Step::Unknown => None,
    }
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

/// serde's derive names the Rust type that it expected, which means nothing to a client.
fn without_type_names(message: &str) -> String {
    const SHAPES: [(&str, &str); 6] = [
        ("struct ", "an object"),
        ("internally tagged enum ", "an object"),
        ("adjacently tagged enum ", "an object"),
        ("tuple struct ", "a list"),
        ("tuple variant ", "a list"),
        ("unit struct ", "null"),
    ];
    if message.starts_with("data did not match any variant of untagged enum ") {
        return "has none of the accepted forms".to_owned();
    }
    let reworded = message.rsplit_once(", expected ").and_then(|(found, expected)| {
        let (_, shape) = SHAPES.iter().find(|(prefix, _)| expected.starts_with(prefix))?;
        Some(format!("{found}, expected {shape}"))
    });
    reworded.unwrap_or_else(|| message.to_owned())
}
