//! The path to an invalid value.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

const DELIMITERS: [char; 2] = ['.', '['];

/// One step of a path. In JSON it is a string or a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub enum Segment<'a> {
    /// An object's key.
    Key(&'a str),
    /// A position in a list, from 0.
    Index(usize),
}

/// An iterator over the segments of an [`Issue`](super::Issue)'s path.
#[derive(Clone)]
pub struct Path<'a> {
    notation: &'a str,
    odd_keys: &'a [Range<usize>],
    position: usize,
    is_first: bool,
}

/// Whether field notation can tell where this key begins and ends.
pub(super) fn is_plain_key(key: &str) -> bool {
    !key.is_empty() && !key.contains(DELIMITERS)
}

impl<'a> Path<'a> {
    pub(super) const fn new(notation: &'a str, odd_keys: &'a [Range<usize>]) -> Self {
        Self { notation, odd_keys, position: 0, is_first: true }
    }

    fn key_at(&mut self, start: usize) -> Option<Segment<'a>> {
        self.position = match self.odd_keys {
            [odd, later @ ..] if odd.start == start => {
                self.odd_keys = later;
                odd.end
            }
            _ => {
                let rest = self.notation.get(start..)?;
                start + rest.find(DELIMITERS).unwrap_or(rest.len())
            }
        };
        self.notation.get(start..self.position).map(Segment::Key)
    }
}

impl<'a> Iterator for Path<'a> {
    type Item = Segment<'a>;

    fn next(&mut self) -> Option<Segment<'a>> {
        let is_first = std::mem::take(&mut self.is_first);
        if is_first && self.odd_keys.first().is_some_and(|odd| odd.start == 0) {
            return self.key_at(0);
        }
        let rest = self.notation.get(self.position..).filter(|rest| !rest.is_empty())?;
        match rest.strip_prefix('[') {
            Some(rest) => {
                let (digits, _) = rest.split_once(']')?;
                self.position += digits.len() + "[]".len();
                digits.parse().ok().map(Segment::Index)
            }
            None if is_first => self.key_at(0),
            None => self.key_at(self.position + ".".len()),
        }
    }
}

impl fmt::Debug for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

pub(super) fn pointer(path: Path<'_>) -> String {
    let mut pointer = String::with_capacity(path.notation.len() + 1);
    for segment in path {
        pointer.push('/');
        match segment {
            Segment::Index(index) => pointer.push_str(itoa::Buffer::new().format(index)),
            Segment::Key(key) => key.chars().for_each(|character| match character {
                '~' => pointer.push_str("~0"),
                '/' => pointer.push_str("~1"),
                other => pointer.push(other),
            }),
        }
    }
    pointer
}
