//! What a decision needs to know about the request that failed.

use std::time::Duration;

use http::{Method, StatusCode};

/// One failed attempt to send a request.
///
/// ```
/// use api_error_catalog::{Attempt, Method};
///
/// let first = Attempt::new(1, &Method::POST);
/// assert!(!first.is_repeatable());
/// assert!(first.with_idempotency_key().is_repeatable());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attempt {
    number: u32,
    is_idempotent: bool,
    has_key: bool,
    pub(super) is_reauthenticated: bool,
}

impl Attempt {
    /// The attempt that just failed, counted from 1.
    pub fn new(number: u32, method: &Method) -> Self {
        let is_idempotent = method.is_idempotent();
        Self { number, is_idempotent, has_key: false, is_reauthenticated: false }
    }

    /// Says that the request has an idempotency key which the server honours.
    #[must_use]
    pub const fn with_idempotency_key(mut self) -> Self {
        self.has_key = true;
        self
    }

    /// Says that the credentials were already renewed for this request.
    #[must_use]
    pub const fn reauthenticated(mut self) -> Self {
        self.is_reauthenticated = true;
        self
    }

    /// Which attempt this is, counted from 1.
    pub const fn number(self) -> u32 {
        self.number
    }

    /// Whether sending the request twice has the same effect as sending it once: its method is
    /// idempotent (RFC 9110, 9.2.2), or it has an idempotency key.
    pub const fn is_repeatable(self) -> bool {
        self.is_idempotent || self.has_key
    }

    /// Whether a response with an unknown code means that the first request with this key is still
    /// running. Each server has its own code for that, and a client's catalog often lacks it.
    pub(crate) fn is_key_in_use(self, status: StatusCode, retry_after: Option<Duration>) -> bool {
        self.has_key && status == StatusCode::CONFLICT && retry_after.is_some()
    }
}
