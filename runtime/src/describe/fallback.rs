//! What the error layer sends for a `fallback`.

use std::ptr;

use http::StatusCode;

use super::entry::EntryAnalysis;
use crate::model::catalog::Fallback;

impl EntryAnalysis<'_> {
    /// Whether the error layer answers a bare error of this status with the entry.
    pub(crate) fn answers_bare(self, status: StatusCode) -> bool {
        self.entry.fallback().is_some()
            && self
                .catalog
                .fallback_for(status)
                .is_some_and(|it| ptr::eq(it, self.entry.original()))
    }

    /// The statuses, other than its own, with which a class fallback is sent. There are none for
    /// any other entry, or if another class fallback takes precedence.
    pub(crate) fn other_statuses(self) -> Vec<StatusCode> {
        if self.entry.fallback() != Some(Fallback::Class) {
            return Vec::new();
        }
        let first = self.entry.status().as_u16() / 100 * 100;
        let class = (first..first + 100).filter_map(|status| StatusCode::from_u16(status).ok());
        class.filter(|&status| status != self.entry.status() && self.answers_bare(status)).collect()
    }
}
