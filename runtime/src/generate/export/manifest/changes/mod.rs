//! What changed between two manifests, and whether it breaks a client.

mod bare;
mod codes;
mod details;
mod envelope;
mod grpc;
mod log;
mod phrase;
mod record;
mod renames;

use std::collections::HashSet;

pub use log::Change;

use super::document::Manifest;
use log::{Category, Log};

impl Manifest {
    /// Lists the changes since `released` that clients can see, with the breaking changes first.
    ///
    /// New wording and a renamed Rust variant are ignored. So is anything that one of the two
    /// manifests could not record, for example because its format is older. See [`Manifest`] for an
    /// example.
    pub fn changes_since(&self, released: &Self) -> Vec<Change> {
        let mut log = Log::new(&released.0, &self.0);
        log.shared_envelope();
        log.grpc_domain();
        log.made_codes();
        log.codes();
        log.fallbacks();
        log.retired();
        log.changes.sort_by_key(|change| !change.is_breaking());
        log.changes
    }

    /// What changed since `released`, as markdown for the API's users. It is empty if nothing did.
    ///
    /// The breaking changes come first; then the new, deprecated and retired codes; then the rest.
    /// Unlike [`changes_since`](Self::changes_since), it has no advice and no Rust names.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum Released {}
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum Now {
    ///     #[api_error(status = 410)]
    ///     OrderDeleted,
    /// }
    ///
    /// let notes = Now::CATALOG.manifest().release_notes(&Released::CATALOG.manifest());
    /// assert_eq!(notes, "## New codes\n\n- `order_deleted`, with status 410.\n");
    /// ```
    pub fn release_notes(&self, released: &Self) -> String {
        let (mut changes, mut seen) = (self.changes_since(released), HashSet::new());
        // Changes to variants that share a code can read the same without the variants' names.
        changes.retain(|change| seen.insert((change.category, change.note.clone())));
        changes.sort_by_key(|change| change.category);
        let section = |changes: &[Change]| {
            let title = match changes[0].category {
                Category::Breaking => "Breaking changes",
                Category::NewCode => "New codes",
                Category::DeprecatedCode => "Deprecated codes",
                Category::RetiredCode => "Retired codes",
                Category::Other => "Other changes",
            };
            let items = changes.iter().map(|change| format!("- {}\n", change.note));
            format!("## {title}\n\n{}", String::from_iter(items))
        };
        Vec::from_iter(changes.chunk_by(|a, b| a.category == b.category).map(section)).join("\n")
    }
}
