//! The strict catalog in the 2024 edition, with clippy's pedantic and nursery groups denied.
#![forbid(unsafe_code, missing_docs)]
#![deny(warnings, clippy::pedantic, clippy::nursery, rust_2018_idioms, unused_qualifications)]
#![deny(unreachable_pub, missing_debug_implementations, trivial_casts, unused_results)]
#![deny(clippy::unwrap_used, clippy::indexing_slicing, clippy::unreachable, clippy::panic)]

use facade::errors as runtime;

#[path = "../../strict.rs"]
pub mod strict;
