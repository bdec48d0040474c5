//! `from_source!`. This crate's own modules are the sources that it reads.

mod builds;
mod layouts;
mod library;
mod unknown_types;
