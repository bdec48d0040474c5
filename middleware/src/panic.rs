//! What a panic said: for the log, never for a client.

use std::any::Any;

use api_error_catalog::__private::{Cause, Severity};
use http::StatusCode;

/// How a panic is logged that is not answered with a fallback.
pub(crate) const PANIC: Severity =
    Severity { status: StatusCode::INTERNAL_SERVER_ERROR, declared: None };

pub(crate) fn cause_of_panic(payload: &(dyn Any + Send)) -> Cause {
    Cause::named(Some("panic"), format!("panicked: {}", panic_text(payload)))
}

/// Pass `&*payload`: a reference to the `Box` is itself an `Any`, and holds no text.
pub(crate) fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let formatted = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("a value that is not text")
}
