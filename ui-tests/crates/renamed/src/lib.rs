//! The strict catalog in the 2021 edition, with clippy's pedantic group forbidden.
#![forbid(unsafe_code, missing_docs, deprecated, unused, clippy::all, clippy::pedantic)]

use errors as runtime;

#[path = "../../strict.rs"]
pub mod strict;
