//! The table of codes.

use crate::model::catalog::{Catalog, Entry};
use crate::text::markdown::tree::{Block, Line};
use crate::text::markdown::{flatten, write};

pub(super) const HEADER: [&str; 4] = ["Code", "HTTP", "Retry", "Meaning"];

impl Catalog {
    /// A table with a row for each entry, in the markdown of the [page](Self::markdown).
    ///
    /// The meaning is the variant's doc comment on one line, or else its message. Emphasis, links
    /// and code spans stay as they are, and HTML is shown as text.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     /// No such order.
    ///     #[api_error(status = 404)]
    ///     NotFound,
    /// }
    ///
    /// assert_eq!(
    ///     ApiError::CATALOG.markdown_table(),
    ///     "| Code | HTTP | Retry | Meaning |\n\
    ///      |---|---|---|---|\n\
    ///      | `not_found` | 404 | No | No such order. |\n",
    /// );
    /// ```
    pub fn markdown_table(&self) -> String {
        let row = |entry: &Entry| row(Line::code(entry.code()), entry, meaning(entry)).into();
        let table = Block::table(HEADER.map(Line::from).into(), self.listed().map(row));
        write::blocks([&table]) + "\n"
    }
}

pub(super) fn row(code: Line, entry: &Entry, meaning: Line) -> [Line; 4] {
    let varies = if entry.status_varies() { " (may vary)" } else { "" };
    let status = Line::from(entry.status().as_str()).then(varies);
    [code, status, flatten::comment(entry.retry_note()), meaning]
}

fn meaning(entry: &Entry) -> Line {
    let meaning = match flatten::comment(entry.description()) {
        description if description.is_empty() => Line::from(entry.message()).trimmed(),
        description => description,
    };
    let mark = entry.deprecation().map(|note| match flatten::comment(note) {
        note if note.is_empty() => Line::strong("Deprecated."),
        note => Line::strong("Deprecated").then(" (").then(note).then(")."),
    });
    Line::join(mark.into_iter().chain([meaning]), " ")
}
