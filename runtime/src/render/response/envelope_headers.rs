//! The headers that an envelope declares. A header's text is that of the JSON which its value has
//! in a body, so the two cannot disagree.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use http::{HeaderMap, HeaderName, HeaderValue};

use super::render::Render;
use crate::model::body::Writer;
use crate::model::envelope::{Slot, Value};
use crate::model::values::Values;
use crate::text::json::split;

impl<'a> Render<'a> {
    /// Leaves a header that the variant has set itself.
    #[inline(never)]
    pub(super) fn add_envelope_headers(
        &self,
        values: &Values<'a>,
        request_id: Option<&[u8]>,
        headers: &mut HeaderMap,
    ) {
        for &(name, value) in self.envelope.headers() {
            let json = self.write(|writer| write(writer, value), values, request_id);
            if let (Ok(name), Some(value)) = (HeaderName::try_from(name), header_value(&json)) {
                headers.entry(name).or_insert(value);
            }
        }
    }
}

fn write(writer: &mut Writer<'_>, value: Value) {
    match value {
        Value::String(text) => writer.string(text),
        Value::Tag(name) => writer.tag(name),
        Value::Detail(key) => writer.detail(key),
        Value::Slot(slot) => write_slot(writer, slot),
        Value::Else([first, later @ ..]) => {
            writer
                .either(|writer| write(writer, *first), |writer| write(writer, Value::Else(later)));
        }
        Value::Else([]) => writer.raw("null"),
        // The macro admits none of these in a header.
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::Object(_) | Value::Array(_) => {}
        Value::Issues(_) | Value::IssueSlot(_) | Value::If(..) | Value::PathSteps => {}
    }
}

fn write_slot(writer: &mut Writer<'_>, slot: Slot) {
    match slot {
        Slot::Code => writer.code(),
        Slot::Message => {
            writer.raw("\"");
            writer.message();
            writer.raw("\"");
        }
        Slot::Title => writer.title(),
        Slot::Status | Slot::StatusString => writer.status(),
        Slot::DocsUrl => writer.docs_url(),
        Slot::RequestId => writer.request_id(),
        Slot::RetryAfter => writer.retry_after(),
        Slot::RetryAfterMs => writer.retry_after_ms(),
        Slot::RetryAfterDuration => writer.retry_after_duration(),
        Slot::Retryable => writer.retryable(),
        Slot::RequestPath => writer.request_path(),
    }
}

/// `None` for an absent value, and for one that HTTP does not allow.
fn header_value(json: &[u8]) -> Option<HeaderValue> {
    let unescaped;
    let mut text = match json {
        b"null" => return None,
        [b'"', plain @ .., b'"'] if !plain.contains(&b'\\') => plain,
        [b'"', ..] => {
            unescaped = split::string(str::from_utf8(json).ok()?);
            unescaped.as_bytes()
        }
        other => other,
    };
    // HTTP/2 calls a response malformed whose header has space around its value.
    while let [b' ' | b'\t', inner @ ..] | [inner @ .., b' ' | b'\t'] = text {
        text = inner;
    }
    HeaderValue::from_bytes(text).ok()
}
