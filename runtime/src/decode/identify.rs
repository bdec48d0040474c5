//! Which entry of a catalog a response is.

use http::StatusCode;

use crate::catalog::{Catalog, Entry};

/// The status matters only to a code that several entries share.
pub(super) fn entry(catalog: &Catalog, code: &str, status: StatusCode) -> Option<&'static Entry> {
    let users: Vec<_> = catalog.entries().filter(|entry| entry.code() == code).collect();
    if let [only] = users[..] {
        return Some(only);
    }
    let exact = users.iter().find(|entry| entry.status() == status);
    exact.or_else(|| users.iter().find(|entry| entry.stands_in_for(status))).copied()
}

/// The code that a documentation link is for. In plain RFC 9457, the link is all there is.
pub(super) fn code_at(catalog: &Catalog, url: &str) -> Option<&'static str> {
    if !catalog.links_to_each_code() {
        return None;
    }
    catalog.entries().find(|entry| catalog.docs_url(entry).as_deref() == Some(url)).map(Entry::code)
}

impl Catalog {
    /// Whether the catalog has a `docs_url` with `{code}` in it.
    pub(crate) const fn links_to_each_code(&self) -> bool {
        self.docs_url.len() > 1
    }
}
