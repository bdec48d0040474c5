//! What the canonical forms are built from.

use std::ops::Range;

/// Writes text so that its end cannot be mistaken.
pub(super) fn put_text(out: &mut Vec<u8>, text: &[u8]) {
    let mut len = text.len();
    while len >= 0x80 {
        out.push(len as u8 | 0x80);
        len >>= 7;
    }
    out.push(len as u8);
    out.extend_from_slice(text);
}

/// Where one of several fields stands in the output.
pub(super) struct Field {
    pub(super) whole: Range<usize>,
    pub(super) name: Range<usize>,
}

/// Puts the fields, which end the output, in the order of their names. Those of one name keep
/// their order, as it is that of a list, or decides which of them counts.
pub(super) fn sort(out: &mut Vec<u8>, fields: &mut [Field]) {
    let name = |field: &Field| &out[field.name.clone()];
    if fields.is_sorted_by_key(name) {
        return;
    }
    let unsorted = fields[0].whole.start..out.len();
    fields.sort_by_key(name);
    for field in fields {
        out.extend_from_within(field.whole.clone());
    }
    out.drain(unsorted);
}

/// Writes the name of a form's field, and returns the part of it that [`sort`] goes by.
///
/// PHP and Rails read `items[][id]` and `items[][count]` into one list, so these count as one name.
pub(super) fn put_form_name(out: &mut Vec<u8>, name: &[u8]) -> Range<usize> {
    put_text(out, name);
    let start = out.len() - name.len();
    start..start + name.windows(2).position(|pair| pair == b"[]").unwrap_or(name.len())
}
