//! What a panic said: for the log, never for a client.

use std::any::Any;

/// Pass `&*payload`: a reference to the `Box` is itself an `Any`, and holds no text.
pub(crate) fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let formatted = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("a value that is not text")
}
