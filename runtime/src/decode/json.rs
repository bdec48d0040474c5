//! JSON values, read one level at a time.
//!
//! Values stay text until their type is known. So no digit of a large number is lost, members keep
//! their order, and serde_json's features change nothing.

use std::collections::HashSet;

use serde_json::value::RawValue;

pub(super) const MAX_LEN: usize = 4 * 1024 * 1024;
pub(super) const MAX_DEPTH: usize = 128;

/// An object's members in their order, each key once.
pub(super) type Members<'a> = Vec<(String, &'a RawValue)>;

/// The body as one value, if it is JSON within the limits.
pub(super) fn document(body: &[u8]) -> Option<&RawValue> {
    if body.len() > MAX_LEN || is_too_deep(body) {
        return None;
    }
    let text = str::from_utf8(body).ok()?;
    serde_json::from_str(text.strip_prefix('\u{feff}').unwrap_or(text)).ok()
}

fn is_too_deep(body: &[u8]) -> bool {
    let (mut depth, mut is_in_string) = (0_usize, false);
    let mut bytes = body.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            _ if is_in_string => {}
            b'[' | b'{' if depth == MAX_DEPTH => return true,
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    false
}

/// Of a repeated key the last counts, as it does in JavaScript and Python.
pub(super) fn object(json: &RawValue) -> Option<Members<'_>> {
    let mut members = crate::json::members(opened_by('{', json)?.as_bytes()).ok()?;
    let mut seen = HashSet::new();
    members.reverse();
    members.retain(|(key, _)| seen.insert(key.clone()));
    members.reverse();
    Some(members)
}

pub(super) fn member<'a>(members: &Members<'a>, key: &str) -> Option<&'a RawValue> {
    members.iter().find(|(other, _)| other == key).map(|&(_, json)| json)
}

pub(super) fn array(json: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(opened_by('[', json)?).ok()
}

pub(super) fn string(json: &RawValue) -> Option<String> {
    serde_json::from_str(opened_by('"', json)?).ok()
}

/// The digits of a whole number of any size, with its sign.
pub(super) fn integer(json: &RawValue) -> Option<&str> {
    let text = json.get();
    text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-').then_some(text)
}

fn opened_by(delimiter: char, json: &RawValue) -> Option<&str> {
    Some(json.get()).filter(|text| text.starts_with(delimiter))
}
