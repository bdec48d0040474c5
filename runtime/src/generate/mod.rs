//! The documents: the page, OpenAPI, the manifest and the client modules.

#[cfg(feature = "export")]
pub mod export;
mod field;
mod from_source;
pub mod page;
