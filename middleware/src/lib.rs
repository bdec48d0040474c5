//! The parts of api-error-catalog that need an async runtime.

#[cfg(feature = "reqwest")]
pub mod client;
#[cfg(feature = "idempotency")]
pub mod idempotency;
