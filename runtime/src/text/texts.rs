//! Several texts in one allocation.

/// Where one text stands in its [`Texts`].
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Piece {
    start: usize,
    end: usize,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Texts(String);

impl Texts {
    #[inline]
    pub(crate) fn with_capacity(bytes: usize) -> Self {
        Self(String::with_capacity(bytes))
    }

    #[inline]
    pub(crate) fn keep(&mut self, text: &str) -> Piece {
        let start = self.0.len();
        self.0.push_str(text);
        Piece { start, end: self.0.len() }
    }

    #[inline]
    pub(crate) fn get(&self, piece: Piece) -> &str {
        &self.0[piece.start..piece.end]
    }
}
