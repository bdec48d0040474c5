//! The limits on issues that are converted from another crate's errors, whose number and size a
//! client chooses.

use super::issue::Issue;
use super::path::Segment;
use super::shorten::{LONGEST_MESSAGE, shortened};

const LONGEST_PATH: usize = 1024;

/// The steps of `path` that fit. A key is never cut, as it would then name another value.
pub(crate) fn steps<'a>(
    path: impl IntoIterator<Item = Segment<'a>>,
) -> impl Iterator<Item = Segment<'a>> {
    path.into_iter().scan(LONGEST_PATH, |room, segment| {
        *room = room.checked_sub(match segment {
            Segment::Key(key) => ".".len() + key.len(),
            Segment::Index(_) => "[0]".len(),
        })?;
        Some(segment)
    })
}

pub(crate) fn issue<'a>(message: &str, path: impl IntoIterator<Item = Segment<'a>>) -> Issue {
    Issue::new(shortened(message, LONGEST_MESSAGE)).segments(steps(path))
}

#[cfg(any(feature = "garde", feature = "validator"))]
pub(crate) use list::List;

#[cfg(any(feature = "garde", feature = "validator"))]
mod list {
    use std::ops::ControlFlow;

    use super::Issue;

    const MOST_ISSUES: usize = 1000;
    const MOST_BYTES: usize = 256 * 1024;

    /// Takes issues until a limit is reached.
    #[derive(Default)]
    pub(crate) struct List {
        pub(crate) issues: Vec<Issue>,
        bytes: usize,
        has_more: bool,
    }

    impl List {
        pub(crate) fn push(&mut self, issue: Issue) -> ControlFlow<()> {
            let code = issue.get_code().unwrap_or_default().as_bytes();
            self.bytes += issue.text().iter().chain(code).map(len_in_json).sum::<usize>();
            // An answer may have a path twice: in its message's list of fields, and in the issue,
            // there perhaps as a URI fragment.
            let widest = |byte| len_in_json(&byte).max(len_in_uri(byte));
            self.bytes += issue.field().unwrap_or_default().bytes().map(widest).sum::<usize>();
            self.has_more = self.issues.len() == MOST_ISSUES || self.bytes > MOST_BYTES;
            if self.has_more {
                return ControlFlow::Break(());
            }
            self.issues.push(issue);
            ControlFlow::Continue(())
        }

        pub(crate) fn finish(mut self) -> Vec<Issue> {
            if self.has_more {
                self.issues.push(Issue::too_many());
            }
            self.issues
        }
    }

    const fn len_in_uri(byte: u8) -> usize {
        let is_plain = byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-');
        if is_plain { 1 } else { "%00".len() }
    }

    const fn len_in_json(byte: &u8) -> usize {
        match byte {
            ..b' ' => r"\u0000".len(),
            b'"' | b'\\' => 2,
            _ => 1,
        }
    }
}
