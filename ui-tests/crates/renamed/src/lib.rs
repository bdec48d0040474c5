//! The strict catalog in the 2021 edition, with clippy's pedantic group forbidden.
#![forbid(unsafe_code, missing_docs, deprecated, unused, clippy::all, clippy::pedantic)]

use errors as runtime;

#[path = "../../strict.rs"]
pub mod strict;

/// A name that is a keyword in later editions.
#[derive(Debug, errors::ApiErrorCatalog)]
#[api_error(crate = errors, decode, sets(Write(Stale)))]
pub enum Store {
    /// The object has changed.
    #[api_error(status = 409, message = "It is at {gen}.")]
    Stale {
        /// Its generation.
        #[api_error(detail)]
        gen: u64,
    },
}
