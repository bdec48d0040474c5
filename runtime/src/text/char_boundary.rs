//! Where a text can be cut without splitting a character. `str` has these methods from Rust 1.91.

/// The last boundary at or before `index`.
#[inline]
pub(crate) fn floor(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The first boundary at or after `index`, or the end of the text.
#[inline]
pub(crate) fn ceil(text: &str, index: usize) -> usize {
    (index..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}
