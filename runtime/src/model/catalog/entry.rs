//! One error as the catalog declares it.

use std::ptr;
use std::time::Duration;

use http::StatusCode;

use super::example::ExampleOf;
use super::retry_class::Retry;
use crate::model::detail::Detail;
use crate::model::envelope::Declaration;
use crate::model::grpc::GrpcCode;
use crate::model::status::{reason_phrase, status_code};
use crate::model::values::constants::{Constants, Text};
use crate::model::values::wait::WaitForm;

/// What a catalog declares about one error.
///
/// An entry knows nothing of the envelope or the `docs_url`. Those belong to the outermost
/// [`Catalog`](super::Catalog) through which it is sent.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, Retry};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     /// The books for this month are closed.
///     #[api_error(status = 422, retry = after_fix, tags(area = "ledger"))]
///     PeriodClosed,
/// }
///
/// let entry = ApiError::PeriodClosed.entry();
/// assert_eq!(entry.code(), "period_closed");
/// assert_eq!(entry.retry(), Retry::AfterFix);
/// assert_eq!(entry.tag("area"), Some("ledger"));
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub(super) variant: &'static str,
    pub(crate) constants: Constants,
    pub(crate) code_hash: u32,
    pub(super) status: u16,
    pub(super) retry: Option<Retry>,
    pub(crate) grpc: Option<GrpcCode>,
    pub(super) description: &'static str,
    pub(super) retry_note: Option<&'static str>,
    pub(super) user_message: Option<&'static str>,
    pub(super) fallback: Option<Fallback>,
    pub(super) deprecation: Option<&'static str>,
    pub(super) is_shared: bool,
    pub(super) no_effect: bool,
    pub(super) has_issues: bool,
    /// Set if a field is marked `retry_after`.
    pub(super) wait_field: Option<WaitForm>,
    pub(super) status_varies: bool,
    pub(super) message_varies: bool,
    /// Each with its JSON.
    pub(super) examples: &'static [(ExampleOf<'static>, &'static str)],
    /// The variant's own.
    pub(crate) envelope: Option<OwnEnvelope>,
    /// Of a listed entry with additions, the one that its kind declares.
    pub(super) original: Option<&'static Self>,
}

/// Compares by shape, as a constant has no one address.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OwnEnvelope(pub(super) &'static Declaration);

impl PartialEq for OwnEnvelope {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same_as(other.0)
    }
}

impl Eq for OwnEnvelope {}

/// Which of the framework's own errors, such as the router's 404, the error layer answers with an
/// entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fallback {
    /// `fallback`: those with the entry's own status.
    Status,
    /// `fallback = "4xx"` or `"5xx"`: those with any status of that class that has no fallback of
    /// its own.
    Class,
}

impl Entry {
    /// The name of the Rust variant, or of the struct.
    pub const fn variant(&self) -> &'static str {
        self.variant
    }

    /// The code. A numeric code is given as its digits.
    pub const fn code(&self) -> &'static str {
        self.constants.code.plain
    }

    /// Whether the code is a JSON number on the wire.
    pub const fn has_numeric_code(&self) -> bool {
        self.constants.has_numeric_code
    }

    /// Whether other entries may have the same code.
    pub const fn has_shared_code(&self) -> bool {
        self.is_shared
    }

    /// The declared HTTP status.
    #[inline]
    pub const fn status(&self) -> StatusCode {
        match status_code(self.status) {
            Some(status) => status,
            // The derive admits 400 to 599 only.
            None => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    /// Whether, and when, the request may be sent again.
    pub const fn retry(&self) -> Retry {
        match self.retry {
            Some(retry) => retry,
            None => Retry::for_status(self.status()),
        }
    }

    /// The wording of the docs' retry column.
    pub const fn retry_note(&self) -> &'static str {
        match self.retry_note {
            Some(note) => note,
            None => self.retry().note(),
        }
    }

    /// The constant `Retry-After`, if the variant declares one.
    pub fn retry_after(&self) -> Option<Duration> {
        self.constants.wait()
    }

    /// Whether a response may have a `Retry-After`, from a constant or from a field.
    pub const fn has_retry_after(&self) -> bool {
        self.constants.retry_after.is_some() || self.wait_field.is_some()
    }

    /// The variant's doc comment; empty if it has none.
    pub fn description(&self) -> &'static str {
        self.description.trim_start_matches('\u{feff}').trim()
    }

    /// The message, with `{name}` where a field's value goes.
    pub const fn message(&self) -> &'static str {
        self.or_reason_phrase(self.constants.message)
    }

    /// Whether the message depends on the variant's fields.
    pub const fn has_placeholders(&self) -> bool {
        self.constants.has_placeholders
    }

    /// The title: a short summary that is the same for every occurrence.
    pub const fn title(&self) -> &'static str {
        self.or_reason_phrase(self.constants.title)
    }

    const fn or_reason_phrase(&self, text: Option<Text>) -> &'static str {
        match text {
            Some(text) => text.plain,
            None => reason_phrase(self.status),
        }
    }

    /// Text for a front end to show to its users. The server never sends it.
    pub const fn user_message(&self) -> Option<&'static str> {
        self.user_message
    }

    /// The value of one tag.
    pub fn tag(&self, name: &str) -> Option<&'static str> {
        self.constants.tags.iter().find(|tag| tag.name == name).map(|tag| tag.value)
    }

    /// The name and value of each tag.
    pub fn tags(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.constants.tags.iter().map(|tag| (tag.name, tag.value))
    }

    /// The name of each declared header, with its value if that is constant.
    pub fn headers(&self) -> impl Iterator<Item = (&'static str, Option<&'static str>)> + use<> {
        let constants = self.constants.headers.iter().map(|&(name, value)| (name, Some(value)));
        constants.chain(self.constants.header_fields.iter().map(|&name| (name, None)))
    }

    /// The fields marked `detail`.
    pub const fn details(&self) -> &'static [Detail] {
        self.constants.details
    }

    /// Whether a field is marked `issues`.
    pub const fn has_issues(&self) -> bool {
        self.has_issues
    }

    /// Which of the framework's own errors the error layer answers with this entry, if any.
    pub const fn fallback(&self) -> Option<Fallback> {
        self.fallback
    }

    /// Whether the failed request changed nothing, so that its idempotency key is freed.
    pub const fn no_effect(&self) -> bool {
        self.no_effect || self.retry().implies_no_effect()
    }

    /// For a `#[deprecated]` variant, its note, which may be empty.
    pub const fn deprecation(&self) -> Option<&'static str> {
        self.deprecation
    }

    /// Whether a field may give a status other than the declared one.
    pub const fn status_varies(&self) -> bool {
        self.status_varies
    }

    /// Whether the message can be any text, because it comes from a field or from the type's
    /// `Display`.
    pub const fn message_varies(&self) -> bool {
        self.message_varies
    }

    /// Whether each response of the variant has a `Retry-After`. A `fallback` is sent without its
    /// fields.
    pub(crate) const fn always_has_retry_after(&self) -> bool {
        self.constants.retry_after.is_some()
            || matches!(self.wait_field, Some(WaitForm { may_be_absent: false, .. }))
                && self.fallback.is_none()
    }

    pub(crate) const fn has_own_envelope(&self) -> bool {
        self.envelope.is_some()
    }

    /// Whether `Retry-After` may be an HTTP date.
    pub(crate) const fn retry_after_may_be_date(&self) -> bool {
        matches!(self.wait_field, Some(WaitForm { may_be_date: true, .. }))
    }

    /// The JSON of a field's `example`. That of a detail is also [`Detail::example`].
    pub(crate) fn example(&self, of: ExampleOf<'_>) -> Option<&'static str> {
        self.examples.iter().find(|(own, _)| *own == of).map(|&(_, json)| json)
    }

    /// The entry that `entries()` and `entry()` give for this listed one.
    pub(crate) fn original(&'static self) -> &'static Self {
        self.original.unwrap_or(self)
    }

    /// Whether every response with this entry has the same body, the request id aside.
    pub(crate) const fn is_constant(&self) -> bool {
        !self.constants.has_placeholders && !self.constants.has_marked_fields
    }

    /// The index of this very entry in `entries`, found by its address.
    #[inline]
    pub(crate) fn position_in(&self, entries: &[Self]) -> Option<usize> {
        let offset = ptr::from_ref(self).addr().wrapping_sub(entries.as_ptr().addr());
        (offset < size_of_val(entries)).then(|| offset / size_of::<Self>())
    }
}

impl Detail {
    /// The error layer sends a `fallback` without any of its fields.
    pub(crate) const fn is_always_sent_with(&self, entry: &Entry) -> bool {
        !self.is_optional() && entry.fallback().is_none()
    }
}
