//! Keeping a text short that may quote what a client sent.

use std::borrow::Cow;

use crate::text::char_boundary;

/// A longer text is no message for a person.
pub(crate) const LONGEST_MESSAGE: usize = 1024;

/// A text of more than `longest` bytes is cut to half of that. Its end stays, as that closes a
/// quotation or says what was expected.
pub(crate) fn shortened(text: &str, longest: usize) -> Cow<'_, str> {
    if text.len() <= longest {
        return text.into();
    }
    let start = &text[..char_boundary::floor(text, longest * 3 / 8)];
    let end = &text[char_boundary::ceil(text, text.len() - longest / 8)..];
    format!("{start}…{end}").into()
}
