//! Issues from `validator`.

use std::ops::ControlFlow;

use serde_json::Value;
use validator::{ValidationError, ValidationErrors, ValidationErrorsKind};

use crate::model::issues::bounded::{self, List};
use crate::model::issues::{Issue, Issues, Segment};

/// The keys under which validator files a struct's own errors, and the items of a bare list.
const NO_FIELD: [&str; 2] = ["__all__", "_tmp_validator"];

/// The parameters that a translator gets. Any other may hold what the user sent, such as a password.
const SAFE_PARAMS: [&str; 6] = ["min", "max", "equal", "exclusive_min", "exclusive_max", "needle"];

/// One issue per broken rule, ordered by path. The rule's code is the issue's, and a rule without
/// a `message` gets one that never quotes the value. After 1,000 issues or 256 KiB, a last one
/// with the code `too_many` stands for the rest.
///
/// A rule's `min`, `max`, `equal`, `exclusive_min`, `exclusive_max` and `needle` become the issue's
/// [parameters](Issue::param).
///
/// ```
/// use api_error_catalog::Issues;
/// use validator::{ValidationError, ValidationErrors};
///
/// let mut errors = ValidationErrors::new();
/// errors.add("contact", ValidationError::new("email"));
/// assert_eq!(Issues::from(errors).as_slice()[0].to_string(), "contact: must be an email address");
/// ```
impl From<ValidationErrors> for Issues {
    fn from(errors: ValidationErrors) -> Self {
        let mut list = List::default();
        _ = collect(&errors, &mut Vec::new(), &mut list);
        list.finish().into()
    }
}

fn collect<'a>(
    errors: &'a ValidationErrors,
    path: &mut Vec<Segment<'a>>,
    list: &mut List,
) -> ControlFlow<()> {
    let mut fields: Vec<_> =
        errors.errors().iter().map(|(name, kind)| (field_name(name), kind)).collect();
    fields.sort_by_key(|&(name, _)| name);

    let depth = path.len();
    for (name, kind) in fields {
        path.extend(name.map(Segment::Key));
        match kind {
            ValidationErrorsKind::Field(broken) => {
                broken.iter().try_for_each(|rule| list.push(issue(rule, path)))?
            }
            ValidationErrorsKind::Struct(inner) => collect(inner, path, list)?,
            ValidationErrorsKind::List(items) => {
                for (&index, item) in items {
                    path.push(Segment::Index(index));
                    collect(item, path, list)?;
                    path.pop();
                }
            }
        }
        path.truncate(depth);
    }
    ControlFlow::Continue(())
}

fn issue(rule: &ValidationError, path: &[Segment<'_>]) -> Issue {
    let issue = bounded::issue(&message(rule), path.iter().copied()).code(&rule.code);
    SAFE_PARAMS.into_iter().fold(issue, |issue, name| match rule.params.get(name) {
        Some(Value::String(text)) => issue.param(name, text),
        Some(value) => issue.param(name, value),
        None => issue,
    })
}

fn field_name(key: &str) -> Option<&str> {
    (!NO_FIELD.contains(&key)).then(|| key.strip_prefix("r#").unwrap_or(key))
}

/// validator's own default prints every parameter, and one of them is the value.
fn message(rule: &ValidationError) -> String {
    if let Some(message) = &rule.message {
        return message.to_string();
    }
    let with_bounds = |start| Some(format!("{start} {}", bounds(rule)?));
    let with_needle = |start| Some(format!("{start} {}", rule.params.get("needle")?));
    let worded = match &*rule.code {
        "length" => with_bounds("must have a length of"),
        "range" => with_bounds("must be"),
        "contains" => with_needle("must contain"),
        "does_not_contain" => with_needle("must not contain"),
        code => constant_message(code).map(str::to_owned),
    };
    worded.unwrap_or_else(|| "is invalid".to_owned())
}

fn bounds(rule: &ValidationError) -> Option<String> {
    const WORDS: [(&str, &str); 5] = [
        ("equal", "exactly"),
        ("min", "at least"),
        ("exclusive_min", "more than"),
        ("max", "at most"),
        ("exclusive_max", "less than"),
    ];
    let bound = |&(name, words)| Some(format!("{words} {}", rule.params.get(name)?));
    WORDS.iter().filter_map(bound).reduce(|lower, upper| format!("{lower} and {upper}"))
}

fn constant_message(code: &str) -> Option<&'static str> {
    Some(match code {
        "required" => "is required",
        "email" => "must be an email address",
        "url" => "must be a URL",
        "ip" => "must be an IP address",
        "credit_card" => "must be a card number",
        "regex" => "has the wrong format",
        "must_match" => "does not match",
        "non_control_character" => "must not contain control characters",
        _ => return None,
    })
}
