//! The parts of `tests/tests/core` that need no feature. Their snapshots are named after this file.

#[path = "../../../tests/core/apis/mod.rs"]
mod apis;
#[path = "../../../tests/core/bad_input.rs"]
mod bad_input;
#[path = "../../../tests/core/envelopes.rs"]
mod envelopes;
#[path = "../../../tests/core/keys.rs"]
mod keys;
#[path = "../../../tests/core/nesting.rs"]
mod nesting;
#[path = "../../../tests/core/success.rs"]
mod success;
#[path = "../../../tests/core/wire/mod.rs"]
mod wire;
