//! Several texts in one allocation.

/// Where one text stands in its [`Texts`].
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Piece {
    start: usize,
    end: usize,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Texts(String);

impl Texts {
    #[inline]
    pub(super) fn with_capacity(bytes: usize) -> Self {
        Self(String::with_capacity(bytes))
    }

    #[inline]
    pub(super) fn keep(&mut self, text: &str) -> Piece {
        let start = self.0.len();
        self.0.push_str(text);
        Piece { start, end: self.0.len() }
    }

    #[inline]
    pub(super) fn get(&self, piece: Piece) -> &str {
        &self.0[piece.start..piece.end]
    }
}
