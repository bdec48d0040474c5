//! One pass over JSON text, which checks all of it and marks where the wanted values stand.
//!
//! serde_json cannot do this job. Its visitors get no position, and a number only once it has been
//! converted, so that `1e999` in one member would lose all the others.

use std::ops::Range;

use super::filter::{ScanFilter, Shortcut, is_same};
use super::unescape::unescape;

/// The deepest nesting of objects and lists.
pub(crate) const MAX_DEPTH: usize = 128;

/// A scan that has reached its limit cuts off long lists and objects only. It has this many marks
/// in reserve for the short ones, so that a code after a million messages is still found.
const RESERVE: usize = 4096;

/// How many values a list or an object has at most if it counts as short.
const SHORT: usize = 256;

/// Where one value stands. The marks of what it holds follow it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    /// For a member, the text between the quotes of its key.
    pub(super) key: Span,
    pub(super) value: Span,
    /// How many marks stand for what the value holds.
    pub(super) inside: u32,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Span {
    start: u32,
    end: u32,
    pub(super) has_escapes: bool,
}

impl Span {
    /// [`scan`] refuses a text whose positions do not fit.
    #[inline]
    const fn new(start: usize, end: usize, has_escapes: bool) -> Self {
        Self { start: start as u32, end: end as u32, has_escapes }
    }

    #[inline]
    pub(super) const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether this span is the key `key`. A list's item has an empty span at 0, which is no key.
    #[inline(always)]
    pub(super) fn is(self, text: &str, key: &str) -> bool {
        if self.has_escapes {
            return self.is_when_unescaped(text, key);
        }
        (self.end - self.start) as usize == key.len()
            && self.start > 0
            && text.as_bytes().get(self.range()).is_some_and(|own| is_same(own, key.as_bytes()))
    }

    #[cold]
    #[inline(never)]
    fn is_when_unescaped(self, text: &str, key: &str) -> bool {
        unescape(&text[self.range()]) == key
    }
}

pub(super) struct Marks {
    /// In the order of the text, from the root's on.
    pub(super) all: Vec<Mark>,
    /// For each shortcut the position of its mark, or 0 if the value is missing.
    pub(super) shortcuts: [u32; Shortcut::MOST],
    /// Whether a key with a shortcut is repeated. A shortcut may then point into the earlier value,
    /// which the later one replaces.
    pub(super) has_repeats: bool,
    /// Whether the scan has reached its limit, so that some values may have no mark.
    pub(super) is_full: bool,
}

/// Returns `None` if the text is not JSON. It checks all of the text, but marks only about
/// `most_values` of its values.
#[inline]
pub(super) fn scan(text: &str, filter: &ScanFilter, most_values: usize) -> Option<Marks> {
    u32::try_from(text.len()).ok()?;
    if text.len() / "0,".len() > most_values {
        return scan_large(text, filter, most_values);
    }
    Scanner::<false>::run(text, filter, (text.len() / 16).clamp(8, 1024), most_values)
}

#[cold]
#[inline(never)]
fn scan_large(text: &str, filter: &ScanFilter, most_values: usize) -> Option<Marks> {
    // A list that grew by doubling could take twice the limit.
    let mut marks = Scanner::<true>::run(text, filter, most_values + RESERVE, most_values)?;
    marks.is_full = marks.all.len() >= most_values;
    marks.all.shrink_to_fit();
    Some(marks)
}

/// Each method takes the position at which to start, and returns the one after what it has read.
///
/// A text that is too short to reach the limit is scanned without `CHECKS_LIMIT`, which is faster.
struct Scanner<'a, const CHECKS_LIMIT: bool> {
    text: &'a str,
    bytes: &'a [u8],
    marks: Marks,
    most_values: usize,
}

impl<'a, const CHECKS_LIMIT: bool> Scanner<'a, CHECKS_LIMIT> {
    #[inline(always)]
    fn run(
        text: &'a str,
        filter: &ScanFilter,
        capacity: usize,
        most_values: usize,
    ) -> Option<Marks> {
        let (all, shortcuts) = (Vec::with_capacity(capacity), [0; Shortcut::MOST]);
        let marks = Marks { all, shortcuts, has_repeats: false, is_full: false };
        let mut scanner = Self { text, bytes: text.as_bytes(), marks, most_values };
        let end = scanner.value(0, Span::default(), Some(filter), 0)?;
        scanner.token(end).is_none().then_some(scanner.marks)
    }

    /// Whether a value that follows `earlier` others in its list or object gets a mark.
    #[inline(always)]
    fn has_room(&self, earlier: usize) -> bool {
        let count = self.marks.all.len();
        !CHECKS_LIMIT
            || count < self.most_values
            || (earlier < SHORT && count - self.most_values < RESERVE)
    }

    /// The next byte that is no white space, and its position.
    #[inline(always)]
    fn token(&self, mut at: usize) -> Option<(u8, usize)> {
        loop {
            let byte = *self.bytes.get(at)?;
            if byte > b' ' || !matches!(byte, b' ' | b'\t' | b'\n' | b'\r') {
                return Some((byte, at));
            }
            at += 1;
        }
    }

    /// Checks one value, and marks it if `filter` is `Some`.
    #[inline(always)]
    fn value(
        &mut self,
        at: usize,
        key: Span,
        filter: Option<&ScanFilter>,
        depth: usize,
    ) -> Option<usize> {
        let (first, start) = self.token(at)?;
        let (end, has_escapes) = match first {
            b'"' => self.string(start + 1)?,
            b'{' | b'[' => return self.container(start, key, filter, depth + 1),
            _ => (self.scalar(start)?, false),
        };
        if filter.is_some() {
            self.marks.all.push(Mark { key, value: Span::new(start, end, has_escapes), inside: 0 });
        }
        Some(end)
    }

    fn container(
        &mut self,
        start: usize,
        key: Span,
        filter: Option<&ScanFilter>,
        depth: usize,
    ) -> Option<usize> {
        if depth > MAX_DEPTH {
            return None;
        }
        let own = self.marks.all.len();
        if filter.is_some() {
            self.marks.all.push(Mark { key, value: Span::default(), inside: 0 });
        }
        let end = match self.bytes[start] {
            b'{' => self.members(start + 1, filter, depth)?,
            _ => self.items(start + 1, filter.and_then(ScanFilter::item), depth)?,
        };
        if let [mark, inside @ ..] = &mut self.marks.all[own..] {
            (mark.value, mark.inside) = (Span::new(start, end, false), inside.len() as u32);
        }
        Some(end)
    }

    #[inline(always)]
    fn members(
        &mut self,
        mut at: usize,
        filter: Option<&ScanFilter>,
        depth: usize,
    ) -> Option<usize> {
        if let (b'}', close) = self.token(at)? {
            return Some(close + 1);
        }
        let mut earlier = 0;
        loop {
            let (b'"', quote) = self.token(at)? else { return None };
            let (after_key, has_escapes) = self.string(quote + 1)?;
            let (b':', colon) = self.token(after_key)? else { return None };
            let key = Span::new(quote + 1, after_key - 1, has_escapes);
            let member = filter.and_then(|filter| match has_escapes {
                false => filter.member(&self.bytes[key.range()]),
                true => filter.member(unescape(&self.text[key.range()]).as_bytes()),
            });
            // A member with a shortcut is one of the envelope's own, wherever it stands.
            let member =
                member.filter(|it| self.has_room(if it.shortcut.is_some() { 0 } else { earlier }));
            earlier += 1;
            if let Some(shortcut) = member.and_then(|member| member.shortcut) {
                let position = &mut self.marks.shortcuts[shortcut.index()];
                self.marks.has_repeats |= *position != 0;
                *position = self.marks.all.len() as u32;
            }
            let end = self.value(colon + 1, key, member, depth)?;
            match self.token(end)? {
                (b',', comma) => at = comma + 1,
                (b'}', close) => return Some(close + 1),
                _ => return None,
            }
        }
    }

    #[inline(always)]
    fn items(&mut self, mut at: usize, item: Option<&ScanFilter>, depth: usize) -> Option<usize> {
        if let (b']', close) = self.token(at)? {
            return Some(close + 1);
        }
        let mut earlier = 0;
        loop {
            let item = item.filter(|_| self.has_room(earlier));
            earlier += 1;
            let end = self.value(at, Span::default(), item, depth)?;
            match self.token(end)? {
                (b',', comma) => at = comma + 1,
                (b']', close) => return Some(close + 1),
                _ => return None,
            }
        }
    }

    /// Starts after the opening quote. Also returns whether the string has escapes.
    #[inline(always)]
    fn string(&self, mut at: usize) -> Option<(usize, bool)> {
        let mut has_escapes = false;
        loop {
            at = self.plain_text(at);
            match *self.bytes.get(at)? {
                b'"' => return Some((at + 1, has_escapes)),
                b'\\' => (at, has_escapes) = (self.escape(at + 1)?, true),
                ..b' ' => return None,
                _ => at += 1,
            }
        }
    }

    /// Passes eight bytes at a time, up to a quote, a backslash, a control or the last few bytes.
    #[inline(always)]
    fn plain_text(&self, mut at: usize) -> usize {
        const ONES: u64 = u64::MAX / 0xff;
        while let Some(&chunk) = self.bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(chunk);
            // Flipping one bit puts the quote right above the controls, and keeps those together.
            let quote_or_control = (word ^ (ONES * 0x02)).wrapping_sub(ONES * 0x21);
            let backslash = (word ^ (ONES * 0x5c)).wrapping_sub(ONES);
            // A borrow can set a wrong bit only above a right one.
            let stops = (quote_or_control | backslash) & !word & (ONES << 7);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at
    }

    #[cold]
    fn escape(&self, at: usize) -> Option<usize> {
        match self.bytes.get(at..)? {
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => Some(at + 1),
            [b'u', rest @ ..] => rest.get(..4)?.iter().all(u8::is_ascii_hexdigit).then_some(at + 5),
            _ => None,
        }
    }

    fn scalar(&self, at: usize) -> Option<usize> {
        match self.bytes.get(at..)? {
            [b'n', b'u', b'l', b'l', ..] | [b't', b'r', b'u', b'e', ..] => Some(at + 4),
            [b'f', b'a', b'l', b's', b'e', ..] => Some(at + 5),
            [b'-', ..] => self.number(at + 1),
            _ => self.number(at),
        }
    }

    fn number(&self, start: usize) -> Option<usize> {
        let mut at = if *self.bytes.get(start)? == b'0' { start + 1 } else { self.digits(start)? };
        if let Some(b'.') = self.bytes.get(at) {
            at = self.digits(at + 1)?;
        }
        match self.bytes.get(at..)? {
            [b'e' | b'E', b'+' | b'-', ..] => self.digits(at + 2),
            [b'e' | b'E', ..] => self.digits(at + 1),
            _ => Some(at),
        }
    }

    /// Fails unless there is at least one digit.
    fn digits(&self, at: usize) -> Option<usize> {
        let count = self.bytes.get(at..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(at + count)
    }
}
