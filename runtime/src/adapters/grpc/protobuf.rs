//! Writing a `google.rpc.Status`.
//!
//! The field numbers are those of `google/rpc/status.proto` and `error_details.proto`. It writes
//! straight from borrowed text into one buffer, where tonic-types would copy each string twice, and
//! it keeps the details in order, so that one error always gives the same bytes.

use std::borrow::Cow;
use std::time::Duration;

use http::{HeaderName, HeaderValue};
use tonic_types::{BadRequest, ErrorInfo, Help, LocalizedMessage, RequestInfo, RetryInfo};

use crate::model::grpc::GrpcCode;
use crate::model::issues::Issue;

/// `google.protobuf.Duration` ends at 10,000 years.
const LONGEST_WAIT: Duration = Duration::from_secs(315_576_000_000);

/// All that a status tells a client.
pub(super) struct Content<'a> {
    pub(super) code: GrpcCode,
    pub(super) reason: &'a str,
    pub(super) domain: &'a str,
    pub(super) message: Cow<'a, str>,
    pub(super) details: Vec<(&'a str, Cow<'a, str>)>,
    pub(super) issues: &'a [Issue],
    pub(super) wait: Option<Duration>,
    pub(super) request_id: Option<&'a [u8]>,
    pub(super) docs_url: Option<&'a str>,
    pub(super) localized_message: Option<Localized<'a, Cow<'a, str>>>,
    /// One for each of `issues`, which has the original message if it was not translated.
    pub(super) localized_issues: Option<Localized<'a, &'a [Issue]>>,
    pub(super) headers: Vec<(HeaderName, HeaderValue)>,
}

pub(super) struct Localized<'a, T> {
    pub(super) locale: &'a HeaderValue,
    pub(super) value: T,
}

impl Content<'_> {
    pub(super) fn encode(&self) -> Vec<u8> {
        let mut out = Encoder(Vec::with_capacity(512));
        out.number(1, self.code as u64);
        out.text(2, &*self.message);
        out.detail(ErrorInfo::TYPE_URL, |info| {
            info.text(1, self.reason);
            info.text(2, self.domain);
            for (key, text) in &self.details {
                info.message(3, |pair| {
                    pair.text(1, key);
                    pair.text(2, &**text);
                });
            }
        });
        if !self.issues.is_empty() {
            out.detail(BadRequest::TYPE_URL, |request| self.encode_issues(request));
        }
        if let Some(wait) = self.wait.map(|wait| wait.min(LONGEST_WAIT)) {
            out.detail(RetryInfo::TYPE_URL, |info| {
                info.message(1, |delay| {
                    delay.number(1, wait.as_secs());
                    delay.number(2, wait.subsec_nanos().into());
                });
            });
        }
        if let Some(id) = self.request_id {
            out.detail(RequestInfo::TYPE_URL, |info| info.text(1, id));
        }
        if let Some(url) = self.docs_url {
            out.detail(Help::TYPE_URL, |help| help.message(1, |link| link.text(2, url)));
        }
        if let Some(Localized { locale, value }) = &self.localized_message {
            out.detail(LocalizedMessage::TYPE_URL, |message| message.localized(locale, value));
        }
        out.0
    }

    fn encode_issues(&self, out: &mut Encoder) {
        for (position, issue) in self.issues.iter().enumerate() {
            out.message(1, |violation| {
                violation.text(1, issue.field().unwrap_or_default());
                violation.text(2, issue.message());
                violation.text(3, issue.get_code().unwrap_or_default());
                if let Some(Localized { locale, value: issues }) = self.localized_issues
                    && let Some(translated) = issues.get(position).map(Issue::message)
                    && translated != issue.message()
                {
                    violation.message(4, |message| message.localized(locale, translated));
                }
            });
        }
    }
}

/// Each method takes a field's number, which is below 16. As in proto3, a zero or an empty text is
/// left out.
struct Encoder(Vec<u8>);

impl Encoder {
    const VARINT: u8 = 0;
    const DELIMITED: u8 = 2;

    fn number(&mut self, field: u8, value: u64) {
        if value != 0 {
            self.0.push(field << 3 | Self::VARINT);
            self.varint(value);
        }
    }

    fn text(&mut self, field: u8, text: impl AsRef<[u8]>) {
        let text = text.as_ref();
        if !text.is_empty() {
            self.0.push(field << 3 | Self::DELIMITED);
            self.varint(text.len() as u64);
            self.0.extend_from_slice(text);
        }
    }

    /// The length comes first but is known last, so it is appended and then rotated into place.
    fn message(&mut self, field: u8, write: impl FnOnce(&mut Self)) {
        self.0.extend([field << 3 | Self::DELIMITED, 0]);
        let start = self.0.len();
        write(self);
        let end = self.0.len();
        // The lowest seven bits have their byte already, and most lengths need no other.
        let (low, high) = ((end - start) as u8 & 0x7f, (end - start) as u64 >> 7);
        self.0[start - 1] = low | u8::from(high != 0) << 7;
        if high != 0 {
            self.varint(high);
            let added = self.0.len() - end;
            self.0[start..].rotate_right(added);
        }
    }

    /// One of a status's details, as a `google.protobuf.Any`.
    fn detail(&mut self, type_url: &str, write: impl FnOnce(&mut Self)) {
        self.message(3, |any| {
            any.text(1, type_url);
            any.message(2, write);
        });
    }

    /// The fields of a `LocalizedMessage`.
    fn localized(&mut self, locale: &HeaderValue, message: &str) {
        self.text(1, locale);
        self.text(2, message);
    }

    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }
}
