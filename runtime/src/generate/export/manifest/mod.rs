//! What a catalog promises its clients, as a file to commit and compare.

mod build;
mod changes;
mod document;
mod read;
mod words;

pub use changes::Change;
pub use document::Manifest;
pub use read::ManifestError;
