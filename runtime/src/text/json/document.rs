//! JSON text, with the positions of the values that a scan was asked to find.
//!
//! Values stay text until their type is known. So no digit of a large number is lost, members keep
//! their order, and serde_json's features change nothing.

use std::borrow::Cow;
use std::hash::{BuildHasher as _, RandomState};
use std::iter;
use std::ops::Range;

use super::filter::{ScanFilter, Shortcut};
use super::scan::{Mark, Marks, scan};
use super::unescape::unescape;

/// The largest whole number that every language reads exactly, when it is written as a float.
const MAX_EXACT: f64 = ((1_u64 << 53) - 1) as f64;

pub(crate) struct Document<'a> {
    text: &'a str,
    marks: Marks,
}

/// One value of a [`Document`]. It has only the members and items that the filter asked for.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    document: &'a Document<'a>,
    mark: &'a Mark,
    inside: &'a [Mark],
}

/// Names a member of an object in less memory than a [`Found`] takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MemberId(u32);

impl<'a> Document<'a> {
    /// The memory that each value takes which the filter asks for.
    pub(crate) const BYTES_PER_VALUE: usize = size_of::<Mark>();

    pub(crate) fn new(text: &'a str, filter: &ScanFilter) -> Option<Self> {
        Self::bounded(text, filter, usize::MAX)
    }

    /// Keeps about `most_values` values. Past that, long lists and objects are
    /// [cut off](Found::is_cut_off).
    #[inline]
    pub(crate) fn bounded(text: &'a str, filter: &ScanFilter, most_values: usize) -> Option<Self> {
        Some(Self { text, marks: scan(text, filter, most_values)? })
    }

    /// The memory that the document takes beside its text.
    #[inline]
    pub(crate) const fn heap_size(&self) -> usize {
        self.marks.all.capacity() * Self::BYTES_PER_VALUE
    }

    pub(crate) fn whole(text: &'a str) -> Option<Self> {
        Self::new(text, ScanFilter::EVERYTHING)
    }

    pub(crate) fn root(&self) -> Found<'_> {
        Found { document: self, mark: &self.marks.all[0], inside: &self.marks.all[1..] }
    }

    /// Whether [`take`](Self::take) can be trusted. It cannot after a repeated key.
    #[inline]
    pub(crate) const fn has_shortcuts(&self) -> bool {
        !self.marks.has_repeats
    }

    #[inline]
    pub(crate) fn take(&self, shortcut: Shortcut) -> Option<Found<'_>> {
        let position =
            Some(self.marks.shortcuts[shortcut.index()] as usize).filter(|&it| it > 0)?;
        let (mark, later) = self.marks.all.get(position..)?.split_first()?;
        Some(Found { document: self, mark, inside: later.get(..mark.inside as usize)? })
    }

    /// The text with each marked number such as `7.0` written as the integer that it is.
    pub(crate) fn with_plain_integers(&self) -> String {
        let (mut text, mut copied) = (String::with_capacity(self.text.len()), 0);
        for mark in &self.marks.all {
            let found = Found { document: self, mark, inside: &[] };
            if let Some(Cow::Owned(digits)) = found.integer() {
                text.extend([&self.text[copied..mark.value.range().start], &digits]);
                copied = mark.value.range().end;
            }
        }
        text + &self.text[copied..]
    }
}

impl<'a> Found<'a> {
    #[inline]
    pub(crate) fn json(self) -> &'a str {
        &self.document.text[self.mark.value.range()]
    }

    /// The first byte of the JSON, which tells its type.
    #[inline]
    pub(crate) fn opener(self) -> u8 {
        self.document.text.as_bytes()[self.mark.value.range().start]
    }

    pub(crate) fn is_null(self) -> bool {
        self.opener() == b'n'
    }

    /// Whether it is `[]` or `{}`.
    pub(crate) fn is_empty(self) -> bool {
        matches!(self.opener(), b'[' | b'{') && self.json()[1..].trim_ascii_start().len() == 1
    }

    #[inline]
    pub(crate) fn text(self) -> Option<Cow<'a, str>> {
        let range = self.mark.value.range();
        let between_quotes = || &self.document.text[range.start + 1..range.end - 1];
        (self.opener() == b'"').then(|| unescaped(between_quotes(), self.mark.value.has_escapes))
    }

    #[inline]
    pub(crate) fn number(self) -> Option<&'a str> {
        matches!(self.opener(), b'-' | b'0'..=b'9').then(|| self.json())
    }

    /// The sign and the digits of a whole number. JavaScript cannot tell `7.0` from `7`.
    pub(crate) fn integer(self) -> Option<Cow<'a, str>> {
        let number = self.number()?;
        if number.bytes().skip(1).all(|byte| byte.is_ascii_digit()) {
            return Some(number.into());
        }
        let float: f64 = number.parse().ok()?;
        (float.fract() == 0.0 && float.abs() <= MAX_EXACT)
            .then(|| (float as i64).to_string().into())
    }

    /// The key of a member.
    #[inline]
    pub(crate) fn key(self) -> Cow<'a, str> {
        unescaped(&self.document.text[self.mark.key.range()], self.mark.key.has_escapes)
    }

    /// If a key is repeated, its last value counts, as in JavaScript and Python.
    #[inline(always)]
    pub(crate) fn get(self, key: &str) -> Option<Self> {
        let (mut rest, mut last) = (self.inside, None);
        while let [mark, later @ ..] = rest {
            let (inside, siblings) = later.split_at_checked(mark.inside as usize)?;
            if mark.key.is(self.document.text, key) {
                last = Some(Self { document: self.document, mark, inside });
            }
            rest = siblings;
        }
        last
    }

    #[inline]
    pub(crate) fn members(self) -> Option<impl Iterator<Item = Self> + Clone + use<'a>> {
        (self.opener() == b'{').then(|| self.children())
    }

    #[inline]
    pub(crate) fn items(self) -> Option<impl Iterator<Item = Self> + Clone + use<'a>> {
        (self.opener() == b'[').then(|| self.children())
    }

    /// An object's members, each key once. A repeated key has its first position and its last value,
    /// as in JavaScript and Python.
    pub(crate) fn distinct_members(self) -> Vec<MemberId> {
        // Sorting hashes takes a tenth of the memory of a map from the keys.
        let (hasher, mut next) = (RandomState::new(), 0);
        let mut members = Vec::with_capacity(self.children().count());
        members.extend(self.children().map(|member| {
            let id = MemberId(next);
            next += 1 + member.mark.inside;
            (hasher.hash_one(member.key()), id, id)
        }));
        members.sort_unstable();
        members.dedup_by(|(hash, repeat, _), (first_hash, first, last)| {
            let is_repeat =
                hash == first_hash && self.member(*repeat).key() == self.member(*first).key();
            if is_repeat {
                *last = *repeat;
            }
            is_repeat
        });
        members.sort_unstable_by_key(|&(_, first, _)| first);
        members.iter().map(|&(.., last)| last).collect()
    }

    /// One of this object's [distinct members](Self::distinct_members).
    #[inline]
    pub(crate) fn member(self, MemberId(position): MemberId) -> Self {
        let (mark, later) =
            (&self.inside[position as usize], &self.inside[position as usize + 1..]);
        Self { document: self.document, mark, inside: &later[..mark.inside as usize] }
    }

    /// Whether a list or an object, all of whose values were asked for, has more in the text than
    /// a [bounded](Document::bounded) document has kept.
    #[inline]
    pub(crate) fn is_cut_off(self) -> bool {
        self.document.marks.is_full && matches!(self.opener(), b'[' | b'{') && {
            let Range { start, end } = self.mark.value.range();
            let kept = self.children().last().map_or(start + 1, |last| last.mark.value.range().end);
            !self.document.text[kept..end - 1].trim_ascii().is_empty()
        }
    }

    #[inline]
    fn children(self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        let mut rest = self.inside;
        iter::from_fn(move || {
            let (mark, later) = rest.split_first()?;
            let (inside, siblings) = later.split_at_checked(mark.inside as usize)?;
            rest = siblings;
            Some(Self { document: self.document, mark, inside })
        })
    }
}

#[inline]
fn unescaped(text: &str, has_escapes: bool) -> Cow<'_, str> {
    if has_escapes { unescape(text).into() } else { text.into() }
}
