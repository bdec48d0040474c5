//! What a decision needs to know about the request that failed.

use http::Method;

/// One failed sending of a request.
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
    is_repeatable: bool,
    pub(super) is_reauthenticated: bool,
}

impl Attempt {
    /// The attempt that just failed, counted from 1.
    pub fn new(number: u32, method: &Method) -> Self {
        Self { number, is_repeatable: method.is_idempotent(), is_reauthenticated: false }
    }

    /// Says that the request has an idempotency key which the server honours.
    #[must_use]
    pub const fn with_idempotency_key(mut self) -> Self {
        self.is_repeatable = true;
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

    /// Whether sending the request twice does no more than sending it once: its method is
    /// idempotent (RFC 9110, 9.2.2), or it has an idempotency key.
    pub const fn is_repeatable(self) -> bool {
        self.is_repeatable
    }
}
