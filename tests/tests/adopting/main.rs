//! Error types as real servers have them. Each module under `habits` holds one such type with its
//! hand-written response beside the derived one.

mod additions;
mod bad_input;
mod computed;
mod decoding;
mod examples;
mod forbidden_lints;
mod generics;
mod habits;
mod macros;
mod many_routes;
mod outer_messages;
mod outputs;
mod secrets;
mod sets;
mod source_chains;
mod structs;
mod support;
mod warnings;
mod with_snafu;
mod with_thiserror;
