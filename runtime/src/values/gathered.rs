//! One error's constants and fields, taken together.

use std::borrow::Cow;
use std::fmt::{Display, Write as _};
use std::time::Duration;

use http::StatusCode;

use super::constants::Constants;
use super::fields::{DetailValue, Field, Fields};
use super::message::{self, MessageWriter};
use crate::detail::Detail;
use crate::issues::Issue;
use crate::json;
use crate::status::reason_phrase;

/// All that a response says about one error.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub(crate) constants: &'static Constants,
    pub(crate) status: StatusCode,
    pub(crate) issues: &'a [Issue],
    pub(crate) retry_after: Option<Duration>,
    message: Option<&'a dyn Display>,
    fields: &'a dyn Fields,
    has_marked_fields: bool,
}

impl<'a> Values<'a> {
    /// With `is_open`, the fields may hold what the constants do not declare.
    #[inline]
    pub(crate) fn gather(
        constants: &'static Constants,
        status: StatusCode,
        fields: &'a dyn Fields,
        is_open: bool,
    ) -> Self {
        let mut values = Self {
            constants,
            status,
            issues: &[],
            retry_after: constants.wait(),
            message: None,
            fields,
            has_marked_fields: constants.has_marked_fields || is_open,
        };
        if values.has_marked_fields {
            values.take_fields();
        }
        values
    }

    fn take_fields(&mut self) {
        self.fields.visit(&mut |field| match field {
            Field::Issues(issues) => self.issues = issues,
            Field::RetryAfter(wait) => self.retry_after = wait.or(self.retry_after),
            Field::Message(message) => self.message = message.or(self.message),
            Field::Detail(_) | Field::Header(_) => {}
        });
    }

    /// Whether nothing in the response comes from a field.
    #[inline]
    pub(crate) fn are_constant(&self) -> bool {
        !(self.constants.has_placeholders || self.has_marked_fields)
    }

    #[inline]
    pub(crate) fn retry_after_seconds(&self) -> Option<u64> {
        let round_up = |wait: Duration| u64::from(wait.subsec_nanos() > 0);
        self.retry_after.map(|wait| wait.as_secs().saturating_add(round_up(wait)))
    }

    pub(crate) fn retry_after_millis(&self) -> Option<u64> {
        let millis = |wait: Duration| wait.as_nanos().div_ceil(1_000_000);
        self.retry_after.map(|wait| u64::try_from(millis(wait)).unwrap_or(u64::MAX))
    }

    pub(crate) fn reason_phrase(&self) -> &'static str {
        reason_phrase(self.status.as_u16())
    }

    /// Whether the message is neither the declared constant nor the reason phrase.
    #[inline]
    pub(crate) fn message_varies(&self) -> bool {
        self.constants.has_placeholders || self.message.is_some()
    }

    fn constant_message(&self) -> &'static str {
        self.constants.message.map_or_else(|| self.reason_phrase(), |text| text.plain)
    }

    /// Appends the message as plain text.
    #[inline]
    pub(crate) fn write_message(&self, out: &mut MessageWriter) {
        match self.message {
            // The buffer cannot fail, so an error is the value's own, and what it wrote stays.
            Some(given) => _ = write!(out, "{given}"),
            None if self.constants.has_placeholders => self.fields.message(out),
            None => message::text(out, self.constant_message()),
        }
    }

    pub(crate) fn message(&self) -> Cow<'static, str> {
        let declared = self.constant_message();
        if !self.message_varies() {
            return Cow::Borrowed(declared);
        }
        let mut out = MessageWriter(Vec::with_capacity(declared.len() * 2));
        self.write_message(&mut out);
        Cow::Owned(json::into_string(out.0))
    }

    #[inline]
    pub(crate) fn may_have_details(&self) -> bool {
        !self.constants.details.is_empty()
    }

    /// Visits the details in the order in which they are sent.
    #[inline]
    pub(crate) fn each_detail(&self, mut visit: impl FnMut(&'static Detail, &dyn DetailValue)) {
        let mut declared = self.constants.details.iter();
        self.fields.visit(&mut |field| {
            if let Field::Detail(value) = field
                && let Some(detail) = declared.next()
            {
                visit(detail, value);
            }
        });
    }

    #[inline]
    pub(crate) fn may_have_headers(&self) -> bool {
        !(self.constants.headers.is_empty() && self.constants.header_fields.is_empty())
    }

    /// Visits the name and value of each declared header. One whose `Display` fails is left out.
    pub(crate) fn each_header(&self, mut visit: impl FnMut(&'static str, &str)) {
        for (name, value) in self.constants.headers {
            visit(name, value);
        }
        let mut names = self.constants.header_fields.iter();
        self.fields.visit(&mut |field| {
            let mut text = String::new();
            if let Field::Header(value) = field
                && let (Some(name), Some(value)) = (names.next(), value)
                && write!(text, "{value}").is_ok()
            {
                visit(name, &text);
            }
        });
    }
}
