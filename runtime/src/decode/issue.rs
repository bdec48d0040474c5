//! One issue, from whichever notations its envelope has for it.

use serde_json::value::RawValue;

use super::json;
use crate::envelope::{IssueSlot, Member, Value};
use crate::issues::{Issue, Location, Segment};

#[derive(Default, PartialEq)]
struct Parts {
    message: Option<String>,
    code: Option<String>,
    location: Option<Location>,
    /// Each notation of the path as an issue without a message, from the most exact on.
    path: Option<Issue>,
    pointer: Option<Issue>,
    field: Option<Issue>,
}

/// Returns `None` if the object has none of the declared slots.
pub(super) fn read(declared: &[Member], members: &json::Members<'_>) -> Option<Issue> {
    let mut parts = Parts::default();
    parts.object(declared, members);
    if parts == Parts::default() {
        return None;
    }
    let path = parts.path.or(parts.pointer).or(parts.field);
    let issue = Issue::new(parts.message.unwrap_or_default())
        .segments(path.iter().flat_map(Issue::path))
        .location(parts.location.unwrap_or_default());
    Some(match parts.code {
        Some(code) => issue.code(code),
        None => issue,
    })
}

impl Parts {
    fn object(&mut self, declared: &[Member], members: &json::Members<'_>) {
        for member in declared {
            if let Member::Required(key, value) | Member::Optional(key, value) = *member
                && let Some(json) = json::member(members, key)
            {
                self.value(value, json);
            }
        }
    }

    fn value(&mut self, declared: Value, json: &RawValue) -> Option<()> {
        match declared {
            Value::Object(members) => self.object(members, &json::object(json)?),
            Value::Array(items) => {
                for (&item, json) in items.iter().zip(json::array(json)?) {
                    self.value(item, json);
                }
            }
            Value::IssueSlot(slot) => self.slot(slot, json)?,
            _ => {}
        }
        Some(())
    }

    fn slot(&mut self, slot: IssueSlot, json: &RawValue) -> Option<()> {
        let text = || json::string(json);
        match slot {
            IssueSlot::Path => self.path = Some(at_path(json)?),
            IssueSlot::Field => self.field = Some(at_field("", &text()?)),
            IssueSlot::Pointer | IssueSlot::Fragment => self.pointer = Some(at_pointer(&text()?)?),
            IssueSlot::Message => self.message = Some(text()?),
            IssueSlot::Code => self.code = Some(text()?),
            IssueSlot::Location => {
                // Serde would take `{"query":null}` for a variant, too.
                text()?;
                self.location = Some(serde_json::from_str(json.get()).ok()?);
            }
        }
        Some(())
    }
}

fn at_path(json: &RawValue) -> Option<Issue> {
    json::array(json)?.into_iter().try_fold(Issue::new(""), |issue, step| {
        Some(match json::string(step) {
            Some(key) => issue.key(key),
            None => issue.index(index(step.get())?),
        })
    })
}

/// Reads `pages[2].title`. Text that is not in that notation is one key, so that
/// [`Issue::field`] always gives it back.
pub(super) fn at_field(message: &str, field: &str) -> Issue {
    let mut steps = Vec::new();
    for part in field.split('.') {
        let mut pieces = part.split('[');
        steps.extend(pieces.next().filter(|key| !key.is_empty()).map(Segment::Key));
        steps
            .extend(pieces.filter_map(|piece| index(piece.strip_suffix(']')?)).map(Segment::Index));
    }
    let issue = Issue::new(message).segments(steps);
    if issue.field() == Some(field) { issue } else { Issue::new(message).key(field) }
}

/// Reads a JSON Pointer in either of its forms (RFC 6901, 5 and 6).
fn at_pointer(text: &str) -> Option<Issue> {
    let pointer = match text.strip_prefix('#') {
        Some(fragment) => percent_decoded(fragment)?,
        None => text.to_owned(),
    };
    let mut tokens = pointer.split('/');
    tokens.next().filter(|before_first_slash| before_first_slash.is_empty())?;
    Some(tokens.fold(Issue::new(""), |issue, token| match index(token) {
        Some(index) => issue.index(index),
        None => issue.key(token.replace("~1", "/").replace("~0", "~")),
    }))
}

fn percent_decoded(text: &str) -> Option<String> {
    let mut decoded = Vec::with_capacity(text.len());
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        let mut digit = || char::from(bytes.next()?).to_digit(16);
        decoded.push(if byte == b'%' {
            u8::try_from(digit()? * 16 + digit()?).ok()?
        } else {
            byte
        });
    }
    String::from_utf8(decoded).ok()
}

/// A position as it is written: without a sign or leading zeros.
fn index(digits: &str) -> Option<usize> {
    digits.parse().ok().filter(|&index: &usize| itoa::Buffer::new().format(index) == digits)
}
