//! Structs, run-time values and each form of an envelope, in the OpenAPI document.

pub mod catalogs;
mod envelopes;
mod keys;
