//! An error message put together in constant evaluation, where there is no `format!`.

const CAPACITY: usize = 2048;
const ELLIPSIS: &str = "\nand more";

#[derive(Debug, Clone, Copy)]
pub(super) struct Sentences {
    bytes: [u8; CAPACITY + ELLIPSIS.len()],
    len: usize,
    is_full: bool,
}

impl Sentences {
    pub(super) const NONE: Self =
        Self { bytes: [0; CAPACITY + ELLIPSIS.len()], len: 0, is_full: false };

    pub(super) const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a line made of `parts`.
    pub(super) const fn add(&mut self, mut parts: &[&str]) {
        if self.len > 0 {
            self.push("\n");
        }
        while let [part, rest @ ..] = parts
            && !self.is_full
        {
            self.push(part);
            parts = rest;
        }
    }

    const fn push(&mut self, mut text: &str) {
        if self.is_full {
            return;
        }
        if self.len + text.len() > CAPACITY {
            (text, self.is_full) = (ELLIPSIS, true);
        }
        let (_, free) = self.bytes.split_at_mut(self.len);
        free.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        self.len += text.len();
    }

    /// Fails the build if anything was added.
    #[track_caller]
    pub(super) const fn report(&self) {
        if self.len > 0
            && let Ok(text) = str::from_utf8(self.bytes.split_at(self.len).0)
        {
            panic!("{}", text);
        }
    }
}
