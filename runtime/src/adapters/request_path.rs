//! Where the error layer finds a request's path, and whether it needs to.

use http::{Extensions, Uri};

use crate::model::catalog::Catalog;

/// Whether an envelope of the catalog has the slot `request_path`.
pub fn wants_path(catalog: &Catalog) -> bool {
    catalog.envelopes().iter().any(|envelope| envelope.__uses_request_path())
}

/// The path that the client sent. A nested router of axum's has taken its prefix from `uri`.
pub fn sent_path<'a>(uri: &'a Uri, extensions: &'a Extensions) -> &'a str {
    original_uri(extensions).unwrap_or(uri).path()
}

/// Whether the request is inside one of the routes of an axum router.
#[cfg(feature = "axum")]
pub fn is_inside_route(extensions: &Extensions) -> bool {
    extensions.get::<axum::extract::MatchedPath>().is_some()
}

#[cfg(not(feature = "axum"))]
pub const fn is_inside_route(_: &Extensions) -> bool {
    false
}

#[cfg(feature = "axum")]
fn original_uri(extensions: &Extensions) -> Option<&Uri> {
    extensions.get().map(|axum::extract::OriginalUri(uri)| uri)
}

#[cfg(not(feature = "axum"))]
const fn original_uri(_: &Extensions) -> Option<&Uri> {
    None
}
