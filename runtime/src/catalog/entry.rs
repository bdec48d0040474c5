//! One error as the catalog declares it.

use std::time::Duration;

use http::StatusCode;

use super::retry_class::Retry;
use crate::detail::Detail;
use crate::status::reason_phrase;
use crate::values::constants::{Constants, Tag, Text};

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
    variant: &'static str,
    pub(crate) constants: Constants,
    pub(crate) code_hash: u32,
    status: u16,
    retry: Option<Retry>,
    description: &'static str,
    retry_note: Option<&'static str>,
    user_message: Option<&'static str>,
    fallback: Option<Fallback>,
    deprecation: Option<&'static str>,
    is_shared: bool,
    no_effect: bool,
    has_issues: bool,
    has_retry_after_field: bool,
}

/// Which bare responses the error layer answers with an entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fallback {
    /// `fallback`: those with the entry's own status.
    Status,
    /// `fallback = "4xx"` or `"5xx"`: those of the entry's class that no other entry claims.
    Class,
}

impl Entry {
    /// The name of the Rust variant.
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

    /// The HTTP status.
    #[inline]
    pub const fn status(&self) -> StatusCode {
        match StatusCode::from_u16(self.status) {
            Ok(status) => status,
            // The derive admits 400 to 599 only.
            Err(_) => StatusCode::INTERNAL_SERVER_ERROR,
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
        self.constants.retry_after.is_some() || self.has_retry_after_field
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

    /// The constant summary.
    pub const fn title(&self) -> &'static str {
        self.or_reason_phrase(self.constants.title)
    }

    const fn or_reason_phrase(&self, text: Option<Text>) -> &'static str {
        match text {
            Some(text) => text.plain,
            None => reason_phrase(self.status),
        }
    }

    /// Friendly copy for a user interface. It is never on the wire.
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

    /// The bare responses that the error layer answers with this entry.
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

    /// Whether every response with this entry has the same body, the request id aside.
    pub(crate) const fn is_constant(&self) -> bool {
        !self.constants.has_placeholders && !self.constants.has_marked_fields
    }
}

impl Detail {
    /// The error layer sends a `fallback` without any of its fields.
    pub(crate) const fn is_always_sent_with(&self, entry: &Entry) -> bool {
        !self.is_optional() && entry.fallback().is_none()
    }
}

/// Defines a method for each optional key, so that a variant costs the compiler only what it says.
macro_rules! setters {
    ($($name:ident($($argument:ident: $type:ty),*) { $($($field:ident).+ = $value:expr),+ })*) => {$(
        pub const fn $name(mut self, $($argument: $type),*) -> Self {
            $(self.$($field).+ = $value;)+
            self
        }
    )*};
}

#[doc(hidden)]
impl Entry {
    pub const fn __new(
        variant: &'static str,
        code: &'static str,
        code_hash: u32,
        status: u16,
        description: &'static str,
    ) -> Self {
        Self {
            variant,
            constants: Constants {
                code: Text { plain: code, escaped: code },
                has_numeric_code: false,
                message: None,
                has_placeholders: false,
                title: None,
                retry_after: None,
                tags: &[],
                headers: &[],
                header_fields: &[],
                details: &[],
                has_marked_fields: false,
            },
            code_hash,
            status,
            retry: None,
            description,
            retry_note: None,
            user_message: None,
            fallback: None,
            deprecation: None,
            is_shared: false,
            no_effect: false,
            has_issues: false,
            has_retry_after_field: false,
        }
    }

    setters! {
        __escaped_code(plain: &'static str, escaped: &'static str) { constants.code = Text { plain, escaped } }
        __numeric() { constants.has_numeric_code = true }
        __shared() { is_shared = true }
        __message(plain: &'static str, escaped: &'static str) {
            constants.message = Some(Text { plain, escaped })
        }
        __template(plain: &'static str) {
            constants.message = Some(Text { plain, escaped: "" }), constants.has_placeholders = true
        }
        __title(plain: &'static str, escaped: &'static str) { constants.title = Some(Text { plain, escaped }) }
        __retry(class: Retry) { retry = Some(class) }
        __retry_note(note: &'static str) { retry_note = Some(note) }
        __retry_after(seconds: u32) { constants.retry_after = Some(seconds) }
        __user_message(text: &'static str) { user_message = Some(text) }
        __tags(list: &'static [Tag]) { constants.tags = list }
        __headers(list: &'static [(&'static str, &'static str)]) { constants.headers = list }
        __fallback(scope: Fallback) { fallback = Some(scope) }
        __no_effect() { no_effect = true }
        __deprecated(note: &'static str) { deprecation = Some(note) }
        __details(list: &'static [Detail]) { constants.details = list, constants.has_marked_fields = true }
        __header_fields(names: &'static [&'static str]) {
            constants.header_fields = names, constants.has_marked_fields = true
        }
        __issues_field() { has_issues = true, constants.has_marked_fields = true }
        __retry_after_field() { has_retry_after_field = true, constants.has_marked_fields = true }
    }
}
