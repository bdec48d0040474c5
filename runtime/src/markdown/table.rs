//! The table of codes.

use super::text;
use crate::catalog::{Catalog, Entry};

impl Catalog {
    /// A table with a row for each entry, in GitHub's markdown.
    ///
    /// The meaning is the variant's doc comment on one line, or else its message. Code spans in a
    /// doc comment stay code; all other text stays text, and cannot inject HTML.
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
        let mut table = String::from("| Code | HTTP | Retry | Meaning |\n|---|---|---|---|\n");
        for entry in self.entries() {
            table += &format!(
                "| {} | {} | {} | {} |\n",
                text::code_in_cell(entry.code()),
                entry.status().as_str(),
                text::prose_in_cell(entry.retry_note()),
                meaning(entry),
            );
        }
        table
    }
}

fn meaning(entry: &Entry) -> String {
    let meaning = match entry.description() {
        "" => text::plain(entry.message()),
        description => text::prose_in_cell(description),
    };
    match entry.deprecation() {
        None => meaning,
        Some("") => format!("**Deprecated.** {meaning}"),
        Some(note) => format!("**Deprecated** ({}). {meaning}", text::prose_in_cell(note)),
    }
}

/// The first paragraph of the entry's description, or else its message.
pub(crate) fn summary(entry: &Entry) -> &'static str {
    let description = entry.description();
    let paragraph = description.split("\n\n").next().unwrap_or(description);
    if paragraph.is_empty() { entry.message() } else { paragraph }
}
