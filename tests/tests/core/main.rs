//! The derive, the envelopes and the retry decisions, as a user's crate sees them.

mod apis;
mod bad_input;
mod buffers;
mod envelopes;
mod issues;
mod keys;
#[expect(dead_code)]
mod large;
mod nesting;
mod properties;
mod recipes;
mod retrying;
mod success;
mod surface;
mod table;
mod wire;
mod with_thiserror;
