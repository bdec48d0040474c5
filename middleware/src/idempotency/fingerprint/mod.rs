//! Whether two requests are the same one. A client that encodes its body anew for a retry may
//! choose another boundary, order or spacing.
//!
//! The canonical forms are part of record format 2, so they never change.

mod canonical;
mod form;
mod json;
mod multipart;
mod parameters;

use http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use http::request::Parts;

use super::digest::{self, Digest};

#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    /// Of the method, path, query and body.
    pub(super) bytes: Digest,
    /// The same with the media type, and with the body in its canonical form, if it has one.
    pub(super) meaning: Option<Digest>,
}

impl Fingerprint {
    pub(super) fn of(request: &Parts, body: &[u8]) -> Self {
        let (method, path) = (request.method.as_str().as_bytes(), request.uri.path().as_bytes());
        let query = request.uri.query().unwrap_or_default().as_bytes();
        let meaning = canonical_body(request, body)
            .map(|(media_type, body)| digest::hash(&[method, path, query, &media_type, &body]));
        Self { bytes: digest::hash(&[method, path, query, body]), meaning }
    }

    pub(super) fn matches(&self, other: &Self) -> bool {
        self.bytes == other.bytes || self.meaning.is_some() && self.meaning == other.meaning
    }
}

fn canonical_body(request: &Parts, body: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    let encoding = request.headers.get(CONTENT_ENCODING);
    if encoding.is_some_and(|encoding| !encoding.as_bytes().eq_ignore_ascii_case(b"identity")) {
        return None;
    }
    let content_type = request.headers.get(CONTENT_TYPE)?.as_bytes();
    let media_type = parameters::without(content_type).to_ascii_lowercase();
    let boundary = || parameters::find(content_type, "boundary");
    let body = match &*media_type {
        b"application/json" => json::canonical(body),
        b"application/x-www-form-urlencoded" => form::canonical(body),
        b"multipart/form-data" => multipart::canonical_form(body, boundary()?),
        other if other.starts_with(b"multipart/") => multipart::canonical(body, boundary()?),
        other if other.ends_with(b"+json") => json::canonical(body),
        _ => None,
    }?;
    Some((media_type, body))
}
