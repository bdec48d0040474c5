//! What the canonical forms are built from.

use std::cmp::Ordering;
use std::ops::Range;

/// Writes the length of the text as a varint, and then the text.
pub(super) fn put_text(out: &mut Vec<u8>, text: &[u8]) {
    let mut len = text.len();
    while len >= 0x80 {
        out.push(len as u8 | 0x80);
        len >>= 7;
    }
    out.push(len as u8);
    out.extend_from_slice(text);
}

/// The text that [`put_text`] wrote at the start of `written`.
pub(super) fn text_at(written: &[u8]) -> &[u8] {
    let length_bytes = written.iter().take_while(|&&byte| byte >= 0x80).count() + 1;
    let (length, rest) = written.split_at(length_bytes);
    &rest[..length.iter().rfold(0, |len, &byte| len << 7 | usize::from(byte & 0x7f))]
}

/// Where one field, with its name and its value, stands in the output. It is kept small, because
/// a form can have a field for every two bytes.
#[derive(Clone, Copy)]
pub(super) struct Field {
    start: u32,
    end: u32,
}

impl Field {
    /// The field from `start` to the end of `out`. Past 4 GiB this returns `None`, and such a body
    /// is compared byte for byte.
    pub(super) fn ending(out: &[u8], start: usize) -> Option<Self> {
        Some(Self { start: start.try_into().ok()?, end: out.len().try_into().ok()? })
    }

    const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Sorts the fields, which are the last thing in `out`, by name. Fields of one name keep their
/// order, because it is the order of a list, or decides which of them counts.
pub(super) fn sort(
    out: &mut Vec<u8>,
    fields: &mut [Field],
    compare_names: impl Fn(&[u8], &[u8]) -> Ordering,
) {
    let compare = |a: &Field, b: &Field| {
        compare_names(&out[a.range()], &out[b.range()]).then(a.start.cmp(&b.start))
    };
    if fields.is_sorted_by(|a, b| compare(a, b).is_le()) {
        return;
    }
    let unsorted = fields[0].range().start..out.len();
    fields.sort_unstable_by(compare);
    for field in fields {
        out.extend_from_within(field.range());
    }
    out.drain(unsorted);
}

/// Compares two fields of a form, each of which starts with its name.
///
/// A name counts only up to its first `[]`. PHP and Rails read `items[][id]` and `items[][count]`
/// into one list, so their order matters.
pub(super) fn compare_form_names(a: &[u8], b: &[u8]) -> Ordering {
    let (a, b) = (text_at(a), text_at(b));
    // What follows the first difference cannot change the order, and a name can be very long.
    let deciding = a.iter().zip(b).take_while(|(a, b)| a == b).count() + "[]".len();
    let [a, b] = [a, b].map(|name| {
        let name = name.get(..deciding).unwrap_or(name);
        &name[..name.windows(2).position(|pair| pair == b"[]").unwrap_or(name.len())]
    });
    a.cmp(b)
}
