//! Reads one issue, whose path may be a list, a JSON Pointer or a field such as `pages[2].title`.

use super::plan::{Holds, Place};
use super::walk;
use crate::model::catalog::Entry;
use crate::model::issues::{Issue, Location};
use crate::text::json::Found;

const MOST_POINTER_STEPS: usize = 1024;

/// Returns `None` if the value has none of an issue's slots. `places` lists those of the message
/// before those of the path.
pub(super) fn read(item: Found<'_>, places: &[Place], entry: Option<&Entry>) -> Option<Issue> {
    let (mut message, mut code, mut location, mut with_path) = (None, None, None, None);
    for place in places {
        let Some(value) = walk::at(item, &place.path, entry) else { continue };
        let text = message.as_deref().unwrap_or_default();
        match place.holds {
            Holds::IssueMessage if message.is_none() => message = value.text(),
            Holds::IssueCode if code.is_none() => code = value.text().or_else(|| value.integer()),
            Holds::IssueLocation if location.is_none() => location = location_of(value),
            _ if with_path.is_some() => {}
            Holds::IssuePath(skip) => with_path = at_path(text, value, skip),
            Holds::IssuePointer => with_path = value.text().and_then(|it| at_pointer(text, &it)),
            Holds::IssueField => with_path = value.text().map(|field| at_field(text, &field)),
            _ => {}
        }
    }
    let has_more = message.is_some() || code.is_some() || location.is_some();
    let issue = with_path.or_else(|| has_more.then(|| Issue::new(message.unwrap_or_default())))?;
    let issue = issue.location(location.unwrap_or_default());
    Some(match code {
        Some(code) => issue.code(code),
        None => issue,
    })
}

fn location_of(value: Found<'_>) -> Option<Location> {
    let text = value.text()?;
    let all = [Location::Body, Location::Query, Location::Params, Location::Header];
    all.into_iter().find(|location| location.as_str() == text)
}

fn at_path(message: &str, list: Found<'_>, skip: [usize; 2]) -> Option<Issue> {
    walk::inner_items(list, skip)?.try_fold(Issue::new(message), |issue, step| {
        Some(match step.text() {
            Some(key) => issue.key(key),
            None => issue.index(index(&step.integer()?)?),
        })
    })
}

/// Reads `pages[2].title`. Text that is not in that notation is one key, so that
/// [`Issue::field`] always gives it back.
#[inline]
pub(super) fn at_field(message: &str, field: &str) -> Issue {
    if is_notation(field) {
        Issue::at_notation(message, field)
    } else {
        Issue::new(message).key(field)
    }
}

fn is_notation(field: &str) -> bool {
    let (bytes, mut at) = (field.as_bytes(), 0);
    let run = |from: usize, is_part: fn(&u8) -> bool| {
        bytes[from..].iter().take_while(|byte| is_part(byte)).count()
    };
    while let Some(&first) = bytes.get(at) {
        if first == b'[' {
            let end = at + 1 + run(at + 1, u8::is_ascii_digit);
            if bytes.get(end) != Some(&b']') || index(&field[at + 1..end]).is_none() {
                return false;
            }
            at = end + 1;
        } else {
            // Each key but one at the very start follows a dot.
            let start = at + usize::from(at > 0);
            let length = run(start, |byte| !matches!(byte, b'.' | b'['));
            if length == 0 || (at > 0 && first != b'.') {
                return false;
            }
            at = start + length;
        }
    }
    at > 0
}

/// Reads a JSON Pointer in either of its forms (RFC 6901, 5 and 6).
fn at_pointer(message: &str, text: &str) -> Option<Issue> {
    let pointer = match text.strip_prefix('#') {
        Some(fragment) => percent_decoded(fragment)?,
        None => text.to_owned(),
    };
    // No JSON that serde reads is this deep, and each empty key would take 16 bytes.
    if pointer.bytes().filter(|&byte| byte == b'/').count() > MOST_POINTER_STEPS {
        return None;
    }
    let mut tokens = pointer.split('/');
    tokens.next().filter(|before_first_slash| before_first_slash.is_empty())?;
    Some(tokens.fold(Issue::new(message), |issue, token| match index(token) {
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
    matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]).then(|| digits.parse().ok())?
}
