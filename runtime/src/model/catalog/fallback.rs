//! The entry for a failure that has only a status.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use http::StatusCode;

use super::case::Case;
use super::definition::Catalog;
use super::entry::{Entry, Fallback};
use super::retry_class::Retry;
use crate::model::status::reason_phrase;

const ERROR_STATUSES: RangeInclusive<u16> = 400..=599;

impl Catalog {
    /// The entry to send for a failure that has only a status, such as the router's 404. Returns
    /// `None` if the status is not from 400 to 599.
    ///
    /// It is the `fallback` for that status, or else the one for its class. An outer catalog's
    /// `fallback` wins over a nested one's. Without either, it is an entry that the catalog does
    /// not list, whose code is the reason phrase, spelt by the catalog's `rename_all`. If that code
    /// is retired, the code has the form `http_404`.
    ///
    /// ```
    /// use api_error_catalog::{ApiErrorCatalog, StatusCode};
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     #[api_error(status = 500, fallback = "5xx")]
    ///     Internal,
    /// }
    ///
    /// let code = |status| ApiError::CATALOG.fallback_for(status).map(|entry| entry.code());
    /// assert_eq!(code(StatusCode::BAD_GATEWAY), Some("internal"));
    /// assert_eq!(code(StatusCode::METHOD_NOT_ALLOWED), Some("method_not_allowed"));
    /// assert_eq!(code(StatusCode::OK), None);
    /// ```
    pub fn fallback_for(&self, status: StatusCode) -> Option<&'static Entry> {
        let (mut exact, mut class) = (None, None);
        self.visit_catalogs(&mut |catalog| {
            for entry in catalog.own {
                if entry.fallback() == Some(Fallback::Status) && entry.status() == status {
                    exact = exact.or(Some(entry));
                } else if entry.stands_in_for(status) {
                    class = class.or(Some(entry));
                }
            }
        });
        exact.or(class).or_else(|| {
            let by_phrase = generic_entry(self.case, Naming::Phrase, status)?;
            if self.has_retired(by_phrase.code()) {
                return generic_entry(self.case, Naming::Number, status);
            }
            Some(by_phrase)
        })
    }

    /// Unlike a search of `retired()`, it builds no list, as each bare error asks.
    fn has_retired(&self, code: &str) -> bool {
        let mut is_retired = false;
        self.visit_catalogs(&mut |catalog| {
            is_retired |= catalog.retired.iter().any(|&(retired, _)| retired == code);
        });
        is_retired
    }
}

impl Entry {
    /// Whether this is the `fallback` for the whole class of `status`.
    pub(crate) fn stands_in_for(&self, status: StatusCode) -> bool {
        self.fallback() == Some(Fallback::Class)
            && self.status().as_u16() / 100 == status.as_u16() / 100
    }

    /// The retry class of this error when it is sent with `status`. The enum, the body and the
    /// decoder all ask here, so that a server and its clients agree.
    ///
    /// A class fallback stands for failures of many kinds, so its declared class holds only for its
    /// declared status. With any other error status, whether from a bare error or from a `status`
    /// field, that status decides.
    pub(crate) fn retry_at(&self, status: StatusCode) -> Retry {
        let is_other_error = status != self.status() && ERROR_STATUSES.contains(&status.as_u16());
        if is_other_error && self.fallback() == Some(Fallback::Class) {
            Retry::for_bare_status(status)
        } else {
            self.retry()
        }
    }
}

/// What the code of an entry outside the catalog is made of.
#[derive(Clone, Copy)]
enum Naming {
    Phrase,
    Number,
}

fn generic_entry(case: Case, naming: Naming, status: StatusCode) -> Option<&'static Entry> {
    type ByNaming = [OnceLock<Vec<Entry>>; 2];
    static TABLES: [ByNaming; Case::COUNT] =
        [const { [const { OnceLock::new() }; 2] }; Case::COUNT];

    let index = status.as_u16().checked_sub(*ERROR_STATUSES.start())?;
    let table = TABLES[case as usize][naming as usize].get_or_init(|| {
        let entry = |status| {
            let code = match naming {
                Naming::Phrase => case.code_of(reason_phrase(status)),
                Naming::Number => case.code_of(&format!("HTTP {status}")),
            };
            Entry::__new("", code.leak(), 0, status, "")
        };
        ERROR_STATUSES.map(entry).collect()
    });
    table.get(usize::from(index))
}
