//! The little JSON that this crate writes and reads without serde's data model.

mod document;
mod embed;
mod escape;
mod filter;
mod scan;
pub(crate) mod split;
#[cfg(test)]
mod tests;
mod tree;
mod unescape;

pub(crate) use document::{Document, Found};
pub(crate) use embed::embeddable;
#[cfg(feature = "export")]
pub(crate) use embed::is_invisible;
pub(crate) use escape::{escape_tail, needs_escapes, write_escaped, write_string};
pub(crate) use filter::{ScanFilter, Shortcut};
pub(crate) use scan::MAX_DEPTH;
pub(crate) use tree::Json;

/// The text of a buffer that was filled with text.
pub(crate) fn into_string(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned())
}
