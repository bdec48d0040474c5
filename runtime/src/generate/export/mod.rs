//! Contracts generated from a catalog, and the helpers that keep committed copies current.
//!
//! ```
//! use api_error_catalog::ApiErrorCatalog;
//! use api_error_catalog::export::Manifest;
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! enum ApiError {
//!     #[api_error(status = 404)]
//!     NotFound,
//! }
//!
//! assert!(ApiError::CATALOG.openapi().contains(r#""const": "not_found""#));
//! assert!(ApiError::CATALOG.typescript().contains("export function parseError"));
//! assert!(ApiError::CATALOG.python().contains("def parse_error"));
//!
//! let released = Manifest::from_json(&ApiError::CATALOG.manifest().to_json())?;
//! assert!(ApiError::CATALOG.manifest().changes_since(&released).is_empty());
//! # Ok::<(), api_error_catalog::export::ManifestError>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Generate OpenAPI or a client module | [`openapi`](crate::Catalog::openapi), [`typescript`](crate::Catalog::typescript), [`python`](crate::Catalog::python) |
//! | Write a generated file from `build.rs` | [`write_if_changed`] |
//! | Fail a test when a committed file is stale | [`assert_current`] |
//! | Fail a test when a change breaks clients | [`assert_compatible`], [`Manifest`] |
//! | Describe one endpoint's errors in OpenAPI | An [error set](derive@crate::ApiErrorCatalog), or [`subset!`](crate::subset!) |

mod clients;
mod distinct;
mod files;
mod json;
mod manifest;
mod names;
mod openapi;
pub(super) mod sample;
mod schemas;
pub(super) mod shape;
mod subset;
mod text;

pub use files::{assert_compatible, assert_current, write_if_changed};
pub use manifest::{Change, Manifest, ManifestError};
#[cfg(feature = "utoipa")]
pub use openapi::utoipa::Responses;
pub use subset::Subset;

pub(crate) mod hidden {
    #[cfg(feature = "utoipa")]
    pub use super::openapi::utoipa::{ResponsesByStatus, UtoipaIntoResponses, utoipa_responses};
    pub use super::subset::{Picked, documented, is_or_nests};
    pub use crate::__impl_into_responses as impl_into_responses;
}
