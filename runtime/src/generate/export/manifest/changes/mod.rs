//! What changed between two manifests, and whether it breaks a client.

mod bare;
mod codes;
mod details;
mod envelope;
mod log;
mod record;

pub use log::Change;

use super::document::Manifest;
use log::Log;

impl Manifest {
    /// All that clients can see to have changed since `released`, the breaking changes first.
    ///
    /// New wording and a renamed Rust variant are no changes at all. A fact that either manifest
    /// could not record is not compared. See [`Manifest`] for an example.
    pub fn changes_since(&self, released: &Self) -> Vec<Change> {
        let mut log = Log::new(&released.0, &self.0);
        log.shared_envelope();
        log.made_codes();
        log.codes();
        log.fallbacks();
        log.retired();
        log.changes.sort_by_key(|change| !change.is_breaking());
        log.changes
    }
}
