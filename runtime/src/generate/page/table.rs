//! The table of codes.

use super::cases::{Case, distinct};
use crate::describe::EntryAnalysis;
use crate::model::catalog::{Catalog, Retry};
use crate::text::markdown::tree::{Block, Line};
use crate::text::markdown::{flatten, write};

pub(super) const HEADER: [&str; 4] = ["Code", "HTTP", "Retry", "Meaning"];

impl Catalog {
    /// A table with a row for each code and status, in the markdown of the [page](Self::markdown).
    ///
    /// Each row describes its code with the variant's doc comment on one line, or else with its
    /// message. Emphasis, links and code spans stay as they are, and HTML is shown as text.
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
        let row =
            |case: &Case<'_>| row(Line::code(case.first().code()), case, meaning(case)).into();
        let cases = Case::all(self, &Vec::from_iter(self.listed()));
        let table = Block::table(HEADER.map(Line::from).into(), cases.iter().map(row));
        write::blocks([&table]) + "\n"
    }
}

pub(super) fn row(code: Line, case: &Case<'_>, meaning: Line) -> [Line; 4] {
    let status = case.first().status();
    if case.analyses().any(is_retried_only_with_other_statuses) {
        let statuses = format!("{}, other {}xx", status.as_str(), status.as_u16() / 100);
        return [code, statuses.into(), "Depends on the status".into(), meaning];
    }
    let varies = if case.entries.iter().any(|it| it.status_varies()) { " (may vary)" } else { "" };
    let notes = distinct(case.entries.iter().map(|entry| entry.retry_note()), |&note| note);
    let retry = Line::join(notes.map(flatten::comment), " / ");
    [code, Line::from(status.as_str()).then(varies), retry, meaning]
}

/// True of a `fallback = "4xx"` that is sent for a bare 429 too. Its row must not say "No".
fn is_retried_only_with_other_statuses(analysis: EntryAnalysis<'_>) -> bool {
    let entry = analysis.entry;
    matches!(entry.retry(), Retry::Never | Retry::AfterFix)
        && analysis.other_statuses().into_iter().any(|it| entry.retry_at(it) != Retry::Never)
}

fn meaning(case: &Case<'_>) -> Line {
    let meaning = match Line::join(case.descriptions().map(flatten::comment), " ") {
        description if description.is_empty() => Line::from(case.first().message()).trimmed(),
        description => description,
    };
    let mark = case.deprecation().map(|note| match flatten::comment(note) {
        note if note.is_empty() => Line::strong("Deprecated."),
        note => Line::strong("Deprecated").then(" (").then(note).then(")."),
    });
    Line::join(mark.into_iter().chain([meaning]), " ")
}
