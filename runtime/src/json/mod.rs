//! The little JSON that this crate writes and reads without serde's data model.

mod escape;
mod members;

pub(crate) use escape::{escape_tail, write_string};
pub(crate) use members::members;

/// The text of a buffer that was filled with text.
pub(crate) fn into_string(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned())
}
