//! Error types as real servers have them. Each module under `habits` holds one such type with its
//! hand-written response beside the derived one.

mod additions;
mod bad_input;
mod decoding;
mod examples;
mod generics;
mod habits;
mod macros;
mod outputs;
mod secrets;
mod sets;
mod structs;
mod support;
mod with_snafu;
mod with_thiserror;
