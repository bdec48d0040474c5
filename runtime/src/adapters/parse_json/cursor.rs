//! Walks forward through valid JSON, and reads each byte once.
//!
//! serde_json's visitors give no positions, and its `RawValue` reads a value again at each level.

use std::borrow::Cow;

use crate::model::issues::Segment;
use crate::text::json::MAX_DEPTH;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    json: &'a [u8],
    position: usize,
}

/// Where an object is. Objects are ordered by depth, and then as they stand in the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Object {
    /// The number of steps from the value at which the walk began.
    pub(super) depth: usize,
    /// The position of its `}`.
    pub(super) closer: usize,
}

#[derive(Clone)]
pub(super) enum Step<'a> {
    Key(Cow<'a, str>),
    Index(usize),
}

impl Step<'_> {
    pub(super) fn segment(&self) -> Segment<'_> {
        match self {
            Self::Key(key) => Segment::Key(key),
            Self::Index(index) => Segment::Index(*index),
        }
    }
}

/// Gets an object, how many times it has the field that was asked for, and the path to it.
type Visit<'v, 'a> = dyn FnMut(Object, usize, &[Step<'a>]) + 'v;

impl<'a> Cursor<'a> {
    pub(super) const fn new(json: &'a [u8]) -> Self {
        Self { json, position: 0 }
    }

    pub(super) const fn position(&self) -> usize {
        self.position
    }

    /// Moves from an object or a list to one of its values. Returns the bracket that closes the
    /// object or list, or `None` if it has no such value.
    pub(super) fn enter(&mut self, wanted: Segment<'_>) -> Option<u8> {
        let (closer, mut index) = (self.open()?, 0);
        while self.next_step(closer, index)?.segment() != wanted {
            self.skip_value()?;
            index += 1;
        }
        Some(closer)
    }

    /// Moves past the next value, and visits each object in it, the value itself included.
    pub(super) fn each_object(&mut self, field: &str, visit: &mut Visit<'_, 'a>) -> Option<()> {
        self.walk(field, &mut Vec::new(), visit)
    }

    fn walk(
        &mut self,
        field: &str,
        path: &mut Vec<Step<'a>>,
        visit: &mut Visit<'_, 'a>,
    ) -> Option<()> {
        // Only a value that serde ignores can be nested deeper.
        let opened = if path.len() < MAX_DEPTH { self.open() } else { None };
        let Some(closer) = opened else { return self.skip_value() };
        let (mut index, mut times) = (0, 0);
        while let Some(step) = self.next_step(closer, index) {
            times += usize::from(step.segment() == Segment::Key(field));
            path.push(step);
            self.walk(field, path, visit)?;
            path.pop();
            index += 1;
        }
        if closer == b'}' {
            visit(Object { depth: path.len(), closer: self.position }, times, path);
        }
        self.position += 1;
        Some(())
    }

    /// If an object or a list begins here, moves into it and returns the bracket that closes it.
    fn open(&mut self) -> Option<u8> {
        let closer = match self.token()? {
            b'{' => b'}',
            b'[' => b']',
            _ => return None,
        };
        self.position += 1;
        Some(closer)
    }

    /// Moves to the next value of an object or a list, or stops at its closing bracket.
    fn next_step(&mut self, closer: u8, index: usize) -> Option<Step<'a>> {
        if self.token()? == closer {
            return None;
        }
        if closer == b']' {
            return Some(Step::Index(index));
        }
        let quoted = self.string()?;
        let key = String::from_utf8_lossy(&quoted[1..quoted.len() - 1]);
        let unescaped = key.contains('\\').then(|| serde_json::from_slice::<String>(quoted).ok());
        Some(Step::Key(unescaped.flatten().map_or(key, Cow::Owned)))
    }

    fn skip_value(&mut self) -> Option<()> {
        let mut depth = 0_usize;
        loop {
            match self.token()? {
                b'"' => _ = self.string()?,
                b'{' | b'[' => (depth, self.position) = (depth + 1, self.position + 1),
                b'}' | b']' => (depth, self.position) = (depth.checked_sub(1)?, self.position + 1),
                _ => {
                    while !matches!(self.json.get(self.position), None | Some(b',' | b'}' | b']')) {
                        self.position += 1;
                    }
                }
            }
            if depth == 0 {
                return Some(());
            }
        }
    }

    /// Moves past a string, and returns it with its quotes.
    fn string(&mut self) -> Option<&'a [u8]> {
        let start = self.position;
        loop {
            self.position += 1;
            match self.json.get(self.position)? {
                b'"' => break,
                b'\\' => self.position += 1,
                _ => {}
            }
        }
        self.position += 1;
        Some(&self.json[start..self.position])
    }

    /// Skips white space, commas and colons, and returns the byte that follows.
    fn token(&mut self) -> Option<u8> {
        loop {
            match *self.json.get(self.position)? {
                b' ' | b'\t' | b'\n' | b'\r' | b',' | b':' => self.position += 1,
                byte => return Some(byte),
            }
        }
    }
}
