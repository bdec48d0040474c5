//! What a catalog promises its clients, as a file to commit and compare.

mod build;
mod changes;
mod document;
mod read;
mod words;

pub use changes::Change;
pub use document::Manifest;
pub use read::ManifestError;

/// The environment variables with which a test updates a committed file.
pub(super) const UPDATE: &str = "API_ERROR_CATALOG_UPDATE";
pub(super) const ALLOW_BREAKING: &str = "API_ERROR_CATALOG_ALLOW_BREAKING";
