//! What an error says about sending its request again.

use std::fmt;

use http::StatusCode;

/// Whether, and when, a failed request may be sent again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Retry {
    /// The request will fail again.
    Never,
    /// The request will fail again until someone changes it, or what it depends on.
    AfterFix,
    /// The request may succeed with fresh credentials.
    Reauthenticate,
    /// The server did not do the work, so any request may be repeated after a wait.
    AfterDelay,
    /// The work may have happened, so retry after a wait only if the request is safe to repeat.
    Backoff,
}

impl Retry {
    /// The default class for this status, which an error has unless it sets `retry`.
    ///
    /// ```
    /// use api_error_catalog::{Retry, StatusCode};
    ///
    /// assert_eq!(Retry::for_status(StatusCode::BAD_GATEWAY), Retry::Backoff);
    /// assert_eq!(Retry::for_status(StatusCode::NOT_IMPLEMENTED), Retry::Never);
    /// ```
    pub const fn for_status(status: StatusCode) -> Self {
        match status.as_u16() {
            401 => Self::Reauthenticate,
            429 => Self::AfterDelay,
            408 | 500 | 502..=504 => Self::Backoff,
            _ => Self::Never,
        }
    }

    /// The class of a response of which only the status is known. A status that is not registered
    /// counts as the first of its class (RFC 9110, 15).
    pub(crate) const fn for_bare_status(status: StatusCode) -> Self {
        match status.as_u16() {
            509 | 512..=599 => Self::Backoff,
            _ => Self::for_status(status),
        }
    }

    /// The class as the `retry` key spells it, such as `after_fix`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Never => "never",
            Self::AfterFix => "after_fix",
            Self::Reauthenticate => "reauthenticate",
            Self::AfterDelay => "after_delay",
            Self::Backoff => "backoff",
        }
    }

    /// The wording of the docs' retry column.
    pub(crate) const fn note(self) -> &'static str {
        match self {
            Self::Never => "No",
            Self::AfterFix => "After fixing the cause",
            Self::Reauthenticate => "Once, with fresh credentials",
            Self::AfterDelay => "Yes, after a delay",
            Self::Backoff => "With backoff, if safe to repeat",
        }
    }

    /// Whether the class itself says that the request changed nothing.
    pub(crate) const fn implies_no_effect(self) -> bool {
        matches!(self, Self::AfterFix | Self::Reauthenticate | Self::AfterDelay)
    }
}

impl fmt::Display for Retry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
