//! The steps that `envelope!` strings together to write a body.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use http::StatusCode;

use super::scratch;
use crate::model::values::Values;
use crate::model::values::message::MessageWriter;
use crate::text::json;

/// The slots that few envelopes have, which are worked out only for those.
pub(crate) trait RareSlots {
    fn docs_url(&self) -> Option<String>;
    fn is_retryable(&self, status: StatusCode) -> bool;
    fn request_path(&self) -> Option<Arc<str>>;
}

/// Writes one body straight into one buffer.
pub struct Writer<'a> {
    pub(super) out: MessageWriter,
    pub(super) values: &'a Values<'a>,
    rare: &'a dyn RareSlots,
    request_id: Option<&'a [u8]>,
    /// The members named after an issue's field that another member of their object may clash
    /// with.
    pub(super) contested: Vec<Range<usize>>,
}

impl<'a> Writer<'a> {
    #[inline(always)]
    pub(crate) fn write(
        steps: impl FnOnce(&mut Writer<'_>),
        values: &'a Values<'a>,
        rare: &'a dyn RareSlots,
        request_id: Option<&'a [u8]>,
    ) -> Box<[u8]> {
        let out = MessageWriter(scratch::take());
        let mut writer = Self { out, values, rare, request_id, contested: Vec::new() };
        steps(&mut writer);
        scratch::finish(writer.out.0)
    }

    /// Writes text that is JSON already.
    #[inline(always)]
    pub fn raw(&mut self, json: &str) {
        self.out.0.extend_from_slice(json.as_bytes());
    }

    /// Writes the comma before a member or an element, unless it is the first.
    #[inline]
    pub fn comma(&mut self) {
        if !matches!(self.out.0.last(), Some(b'{' | b'[')) {
            self.out.0.push(b',');
        }
    }

    /// Writes a member, and takes it back if its value turns out absent or empty.
    #[inline]
    pub fn optional(&mut self, quoted_key_and_colon: &str, value: impl FnOnce(&mut Self)) {
        let start = self.out.0.len();
        self.comma();
        self.raw(quoted_key_and_colon);
        if !self.write_and_tell_presence(value) {
            self.out.0.truncate(start);
        }
    }

    /// Writes `first`, and `second` in its place if it turns out absent or empty.
    #[inline]
    pub fn either(&mut self, first: impl FnOnce(&mut Self), second: impl FnOnce(&mut Self)) {
        let start = self.out.0.len();
        if !self.write_and_tell_presence(first) {
            self.out.0.truncate(start);
            second(self);
        }
    }

    /// Whether the value is neither absent nor empty. It is taken back either way.
    #[inline]
    pub fn is_present(&mut self, value: impl FnOnce(&mut Self)) -> bool {
        let start = self.out.0.len();
        let is_present = self.write_and_tell_presence(value);
        self.out.0.truncate(start);
        is_present
    }

    #[inline(always)]
    fn write_and_tell_presence(&mut self, value: impl FnOnce(&mut Self)) -> bool {
        let start = self.out.0.len();
        value(self);
        !matches!(&self.out.0[start..], b"null" | b"{}" | b"[]")
    }

    pub fn is_retryable(&self) -> bool {
        self.rare.is_retryable(self.values.status)
    }

    #[inline]
    pub fn has_request_id(&self) -> bool {
        self.request_id.is_some()
    }

    #[inline]
    pub fn has_retry_after(&self) -> bool {
        self.values.retry_after.is_some()
    }

    #[inline]
    pub fn has_issues(&self) -> bool {
        !self.values.issues.is_empty()
    }

    #[inline]
    pub fn code(&mut self) {
        let constants = self.values.constants;
        if constants.has_numeric_code {
            self.raw(constants.code.escaped);
        } else {
            self.quoted(constants.code.escaped);
        }
    }

    /// Writes no quotes.
    #[inline]
    pub fn message(&mut self) {
        let values = self.values;
        if values.message_varies() {
            let start = self.out.0.len();
            values.write_message(&mut self.out);
            json::escape_tail(&mut self.out.0, start);
        } else {
            let declared = values.constants.message;
            self.raw(declared.map_or_else(|| values.reason_phrase(), |text| text.escaped));
        }
    }

    /// Writes the message with no escapes, for a body that is no JSON.
    pub(crate) fn plain_message(&mut self) {
        self.values.write_message(&mut self.out);
    }

    pub fn title(&mut self) {
        let title = self.values.constants.title;
        self.quoted(title.map_or_else(|| self.values.reason_phrase(), |text| text.escaped));
    }

    #[inline]
    pub fn status(&mut self) {
        self.raw(self.values.status.as_str());
    }

    pub fn status_string(&mut self) {
        self.quoted(self.values.status.as_str());
    }

    pub fn docs_url(&mut self) {
        self.string_or_null(self.rare.docs_url());
    }

    #[inline]
    pub fn request_id(&mut self) {
        self.string_or_null(self.request_id);
    }

    #[inline]
    pub fn retry_after(&mut self) {
        self.number_or_null(self.values.retry_after_seconds());
    }

    pub fn retry_after_ms(&mut self) {
        self.number_or_null(self.values.retry_after_millis());
    }

    pub fn retry_after_duration(&mut self) {
        self.string_or_null(self.values.retry_after_millis().map(duration_text));
    }

    pub fn retryable(&mut self) {
        self.raw(if self.is_retryable() { "true" } else { "false" });
    }

    pub fn request_path(&mut self) {
        self.string_or_null(self.rare.request_path().as_deref());
    }

    pub fn tag(&mut self, name: &str) {
        match self.values.constants.tags.iter().find(|tag| tag.name == name) {
            Some(tag) => self.quoted(tag.escaped),
            None => self.raw("null"),
        }
    }

    #[inline]
    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T),
    ) {
        self.raw("[");
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.raw(",");
            }
            write(self, item);
        }
        self.raw("]");
    }

    /// Writes a string whose text needs no more escapes.
    #[inline]
    pub(super) fn quoted(&mut self, escaped: &str) {
        self.raw("\"");
        self.raw(escaped);
        self.raw("\"");
    }

    #[inline]
    pub(crate) fn string(&mut self, text: impl AsRef<[u8]>) {
        json::write_string(&mut self.out.0, text.as_ref());
    }

    #[inline]
    pub(super) fn string_or_null(&mut self, text: Option<impl AsRef<[u8]>>) {
        match text {
            Some(text) => self.string(text),
            None => self.raw("null"),
        }
    }

    #[inline]
    fn number_or_null(&mut self, number: Option<u64>) {
        match number {
            Some(number) => self.raw(itoa::Buffer::new().format(number)),
            None => self.raw("null"),
        }
    }
}

/// As protobuf's JSON writes a duration, which ends at 10,000 years.
fn duration_text(millis: u64) -> String {
    let millis = millis.min(315_576_000_000_000);
    match (millis / 1000, millis % 1000) {
        (seconds, 0) => format!("{seconds}s"),
        (seconds, fraction) => format!("{seconds}.{fraction:03}s"),
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").finish_non_exhaustive()
    }
}
