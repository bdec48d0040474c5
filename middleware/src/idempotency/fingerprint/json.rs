//! JSON without its spacing, its escapes and the order of its members.
//!
//! serde_json decides what is JSON, but its values would round the numbers.

use serde_json::value::RawValue;

use super::canonical::{self, Field, text_at};
use crate::idempotency::digest;

const DEEPEST: usize = 128;

/// A longer object is replaced by its hash, so that no outer object has to move it again.
const LONGEST_INLINE_OBJECT: usize = 128;

pub(super) fn canonical(body: &[u8]) -> Option<Vec<u8>> {
    serde_json::from_slice::<&RawValue>(body).ok()?;
    let mut reader =
        JsonCursor { rest: body, out: Vec::with_capacity(body.len()), open: Vec::new() };
    reader.value(0)?;
    Some(reader.out)
}

/// Reads text that is known to be JSON.
struct JsonCursor<'a> {
    rest: &'a [u8],
    out: Vec<u8>,
    /// The members so far of each object that has not ended.
    open: Vec<Field>,
}

impl<'a> JsonCursor<'a> {
    fn value(&mut self, depth: usize) -> Option<()> {
        match self.next_token()? {
            b'[' | b'{' if depth == DEEPEST => return None,
            b'[' => self.list(depth + 1)?,
            b'{' => self.object(depth + 1)?,
            b'"' => self.string()?,
            _ => {
                let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
                let literal = self.take(self.rest.iter().take_while(is_part).count())?;
                self.out.push(b'=');
                canonical::put_text(&mut self.out, literal);
            }
        }
        Some(())
    }

    fn list(&mut self, depth: usize) -> Option<()> {
        self.copy_bracket()?;
        while self.next_token()? != b']' {
            self.value(depth)?;
        }
        self.copy_bracket()
    }

    fn object(&mut self, depth: usize) -> Option<()> {
        let (start, outer_members) = (self.out.len(), self.open.len());
        self.copy_bracket()?;
        while self.next_token()? != b'}' {
            let member = self.out.len();
            self.string()?;
            self.value(depth)?;
            self.open.push(Field::ending(&self.out, member)?);
        }
        // A member starts with a quote, and then its name.
        let by_name = |a: &[u8], b: &[u8]| text_at(&a[1..]).cmp(text_at(&b[1..]));
        canonical::sort(&mut self.out, &mut self.open[outer_members..], by_name);
        self.open.truncate(outer_members);
        self.copy_bracket()?;

        if self.out.len() - start > LONGEST_INLINE_OBJECT {
            let hash = digest::hash(&[&self.out[start..]]);
            self.out.truncate(start);
            self.out.push(b'#');
            self.out.extend_from_slice(&hash);
        }
        Some(())
    }

    fn string(&mut self) -> Option<()> {
        let (mut end, mut has_escapes) = (1, false);
        loop {
            end += memchr::memchr2(b'"', b'\\', self.rest.get(end..)?)?;
            if self.rest[end] == b'"' {
                break;
            }
            (end, has_escapes) = (end + 2, true);
        }
        let unescaped: String;
        let quoted = self.take(end + 1)?;
        let text = if has_escapes {
            unescaped = serde_json::from_slice(quoted).ok()?;
            unescaped.as_bytes()
        } else {
            &quoted[1..end]
        };
        self.out.push(b'"');
        canonical::put_text(&mut self.out, text);
        Some(())
    }

    /// Skips spacing, commas and colons, and returns the byte that follows.
    fn next_token(&mut self) -> Option<u8> {
        self.take(self.rest.iter().position(|byte| !b" \t\r\n,:".contains(byte))?)?;
        self.rest.first().copied()
    }

    fn copy_bracket(&mut self) -> Option<()> {
        let bracket = self.take(1)?;
        self.out.extend_from_slice(bracket);
        Some(())
    }

    fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..len)
    }
}
