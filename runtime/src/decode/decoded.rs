//! What a response says where its envelope has slots.

use std::time::Duration;

use http::StatusCode;

use crate::model::catalog::Entry;
use crate::model::detail::Details;
use crate::model::issues::Issues;
use crate::text::texts::{Piece, Texts};

/// If the response is not in the envelope, only the status and the excerpt are filled.
#[derive(Clone, Default, PartialEq)]
pub(super) struct DecodedFields {
    pub(super) texts: Texts,
    pub(super) excerpt: Piece,
    pub(super) entry: Option<&'static Entry>,
    /// The error's own, which an envelope's `#[status = ..]` keeps off the status line.
    pub(super) status: StatusCode,
    pub(super) code: Option<Piece>,
    pub(super) message: Option<Piece>,
    pub(super) title: Option<Piece>,
    pub(super) docs_url: Option<Piece>,
    pub(super) request_id: Option<Piece>,
    pub(super) retry_after: Option<Duration>,
    pub(super) tags: Vec<(&'static str, Piece)>,
    pub(super) details: Details,
    pub(super) issues: Issues,
}

impl DecodedFields {
    #[inline]
    pub(super) fn text(&self, piece: Option<Piece>) -> Option<&str> {
        piece.map(|piece| self.texts.get(piece))
    }
}
