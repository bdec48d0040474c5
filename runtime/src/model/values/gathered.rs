//! One error's constants and fields, taken together.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::time::{Duration, SystemTime};

use http::StatusCode;

use super::constants::Constants;
use super::fields::{DetailValue, Field, Fields};
use super::log_level::LogLevel;
use super::message::{self, Given, MessageWriter};
use super::wait::{self, Wait};
use crate::model::detail::Detail;
use crate::model::issues::Issue;
use crate::model::platform;
use crate::model::status::reason_phrase;
use crate::text::json;

/// All that a response says about one error.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub(crate) constants: &'static Constants,
    pub(crate) status: StatusCode,
    pub(crate) issues: &'a [Issue],
    pub(crate) retry_after: Option<Duration>,
    /// The end of the wait, if a field gives it as a time.
    pub(crate) retry_at: Option<SystemTime>,
    /// Whether `issues` may not be all, because a second field has some or a function gives them.
    pub(crate) has_more_issues: bool,
    message: Option<Given<'a>>,
    fields: &'a dyn Fields,
    has_marked_fields: bool,
    has_details: bool,
    has_header_fields: bool,
}

impl<'a> Values<'a> {
    /// The constants alone, for [`gather`](Self::gather) to complete. With `is_open`, the fields may
    /// hold what the constants do not declare.
    #[inline]
    pub(crate) fn declared(
        constants: &'static Constants,
        status: StatusCode,
        fields: &'a dyn Fields,
        is_open: bool,
    ) -> Self {
        Self {
            constants,
            status,
            issues: &[],
            retry_after: constants.wait(),
            retry_at: None,
            has_more_issues: false,
            message: None,
            fields,
            has_marked_fields: constants.has_marked_fields || is_open,
            has_details: false,
            has_header_fields: false,
        }
    }

    /// It works in place, as a copy of flags that were just written stalls the processor.
    #[inline]
    pub(crate) fn gather(&mut self) {
        if self.has_marked_fields {
            self.take_fields();
        }
    }

    /// A kind's fields come before those beside it, so the last value is the outermost.
    fn take_fields(&mut self) {
        self.fields.visit(&mut |field| match field {
            Field::Detail(_) | Field::ComputedDetail(_) => self.has_details = true,
            Field::Header(_) | Field::ComputedHeader(_) => self.has_header_fields = true,
            Field::ComputedIssues(_) => self.has_more_issues = true,
            Field::Issues(issues) if self.issues.is_empty() => self.issues = issues,
            Field::Issues(issues) => self.has_more_issues |= !issues.is_empty(),
            Field::RetryAfter(Some(Wait::For(wait))) => {
                (self.retry_after, self.retry_at) = (Some(wait), None);
            }
            Field::RetryAfter(Some(Wait::Until(time))) => {
                (self.retry_after, self.retry_at) = (platform::time_until(time), Some(time));
            }
            Field::Message(message) => self.message = message.or(self.message),
            Field::Status(status) => self.status = status.unwrap_or(self.status),
            Field::RetryAfter(None) | Field::Log(_) | Field::DefaultLog(_) | Field::Added(_) => {}
        });
    }

    /// The same values with other issues.
    pub(crate) fn with_issues(&self, issues: &'a [Issue]) -> Self {
        Self { issues, has_more_issues: false, ..*self }
    }

    /// The same values with another message.
    pub(crate) fn with_message(&self, message: &'a str) -> Self {
        Self { message: Some(Given::Text(message)), ..*self }
    }

    /// The issues of a kind and of the fields beside it in one list.
    pub(crate) fn all_issues(&self) -> Vec<Issue> {
        let mut all = Vec::new();
        let mut add = |field: Field<'_>| {
            if let Field::Issues(issues) = field {
                all.extend_from_slice(issues);
            }
        };
        self.fields.visit(&mut |field| match field {
            Field::ComputedIssues(computed) => computed.run(&mut add),
            plain => add(plain),
        });
        all
    }

    /// Lends [all issues](Self::all_issues) to `visit`. Those of a lone function are not copied.
    pub(crate) fn lend_all_issues<T: Default>(&self, visit: impl FnOnce(&[Issue]) -> T) -> T {
        let (mut last, mut count) = (None, usize::from(!self.issues.is_empty()));
        self.fields.visit(&mut |field| {
            if let Field::ComputedIssues(computed) = field {
                (last, count) = (Some(computed), count + 1);
            }
        });
        let Some(only) = last.filter(|_| count == 1) else { return visit(&self.all_issues()) };
        let (mut visit, mut result) = (Some(visit), T::default());
        only.run(|field| {
            if let (Field::Issues(issues), Some(visit)) = (field, visit.take()) {
                result = visit(issues);
            }
        });
        result
    }

    /// The declared level, if there is one.
    pub(crate) fn log_level(&self) -> Option<LogLevel> {
        let mut level = self.constants.log;
        if self.has_marked_fields {
            self.fields.visit(&mut |field| match field {
                Field::Log(outer) => level = Some(outer),
                Field::DefaultLog(default) => level = level.or(Some(default)),
                _ => {}
            });
        }
        level
    }

    /// Whether nothing in the response comes from a field.
    #[inline]
    pub(crate) fn are_constant(&self) -> bool {
        !(self.constants.has_placeholders || self.has_marked_fields)
    }

    #[inline]
    pub(crate) fn retry_after_seconds(&self) -> Option<u64> {
        self.retry_after.map(wait::whole_seconds)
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
            Some(given) if given.write(self.fields, out) => {}
            Some(_) => self.write_replaced_message(out),
            None => self.write_declared_message(out),
        }
    }

    #[inline]
    fn write_declared_message(&self, out: &mut MessageWriter) {
        if self.constants.has_placeholders {
            self.fields.message(out);
        } else {
            message::text(out, self.constant_message());
        }
    }

    /// The outermost message is a function's, which returned `None`, so the next one in is sent.
    #[cold]
    fn write_replaced_message(&self, out: &mut MessageWriter) {
        let mut messages = Vec::new();
        self.fields.visit(&mut |field| {
            if let Field::Message(given) = field {
                messages.extend(given);
            }
        });
        if !messages.into_iter().rev().skip(1).any(|given| given.write(self.fields, out)) {
            self.write_declared_message(out);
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
        self.has_details
    }

    /// Visits the details in the order in which they are sent.
    #[inline]
    pub(crate) fn each_detail(&self, mut visit: impl FnMut(&'static Detail, &dyn DetailValue)) {
        let mut declared = self.constants.details.iter();
        self.fields.visit(&mut |field| match field {
            Field::Detail(value) => {
                if let Some(detail) = declared.next() {
                    visit(detail, value);
                }
            }
            Field::ComputedDetail(computed) => {
                if let Some(detail) = declared.next() {
                    visit(detail, &computed);
                }
            }
            Field::Added(added) => declared = added.details.iter(),
            _ => {}
        });
    }

    #[inline]
    pub(crate) fn may_have_headers(&self) -> bool {
        self.has_header_fields || !self.constants.headers.is_empty()
    }

    /// Visits the name and value of each declared header. One whose `Display` fails is left out.
    pub(crate) fn each_header(&self, mut visit: impl FnMut(&'static str, &str)) {
        for (name, value) in self.constants.headers {
            visit(name, value);
        }
        let mut names = self.constants.header_fields.iter();
        let mut send = |name: Option<&&'static str>, field: Field<'_>| {
            let mut text = String::new();
            if let (Some(name), Field::Header(Some(value))) = (name, field)
                && write!(text, "{value}").is_ok()
            {
                visit(name, &text);
            }
        };
        self.fields.visit(&mut |field| match field {
            Field::Header(_) => send(names.next(), field),
            Field::ComputedHeader(computed) => {
                let name = names.next();
                computed.run(|result| send(name, result));
            }
            Field::Added(added) => names = added.header_fields.iter(),
            _ => {}
        });
    }
}
