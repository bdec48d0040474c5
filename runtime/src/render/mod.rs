//! From an error to its JSON and its response.

#[doc(hidden)]
mod bare;
#[doc(hidden)]
mod by_field;
#[doc(hidden)]
pub(crate) mod cause;
pub(crate) mod example;
#[doc(hidden)]
pub(crate) mod fields;
#[doc(hidden)]
mod issue_slots;
#[doc(hidden)]
pub(crate) mod message;
mod none_probe;
mod response;
mod scratch;
#[doc(hidden)]
pub(crate) mod serialize;
#[doc(hidden)]
pub(crate) mod watch;
#[doc(hidden)]
mod writer;

use std::borrow::Cow;
use std::fmt;

use http::StatusCode;

pub use bare::Bare;
pub use writer::Writer;

use crate::catalog::{Catalog, Entry};
use crate::json;
use crate::request_id::RequestId;
use fields::{Fields, Marked};

/// An error about to be rendered, from [`ApiErrorCatalog::render`](crate::ApiErrorCatalog::render).
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, envelope::Flat};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// #[api_error(envelope = Flat)]
/// enum ApiError {
///     #[api_error(status = 404)]
///     NotFound,
/// }
///
/// assert_eq!(
///     ApiError::NotFound.render().request_id("r1").to_json(),
///     r#"{"error":"not_found","message":"Not Found","requestId":"r1"}"#,
/// );
/// ```
#[derive(Clone)]
#[must_use = "call `to_json` or `to_response`"]
pub struct Render<'a> {
    catalog: &'a Catalog,
    entry: &'static Entry,
    /// The entry's status, unless it stands in for a whole class.
    status: StatusCode,
    fields: &'a dyn Fields,
    /// Whether `fields` may hold what the entry does not declare, as those of a [`Bare`] do.
    is_bare: bool,
    request_id: Option<Cow<'a, str>>,
}

impl<'a> Render<'a> {
    #[inline]
    pub(crate) fn new(catalog: &'a Catalog, entry: &'static Entry, fields: &'a dyn Fields) -> Self {
        Self { catalog, entry, status: entry.status(), fields, is_bare: false, request_id: None }
    }

    /// Sets the id for the envelope's `request_id` slot, in place of the
    /// [current](RequestId::current) one. It sets no header; the error layer does that.
    pub fn request_id(mut self, id: impl Into<Cow<'a, str>>) -> Self {
        self.request_id = Some(id.into());
        self
    }

    /// The body, which is always valid JSON: a detail that fails to serialize is left out, and a
    /// placeholder whose `Display` fails gives what it wrote until then.
    pub fn to_json(&self) -> String {
        json::into_string(self.body(&self.marked(), RequestId::current().as_ref()))
    }

    pub(crate) fn retry_after_seconds(&self) -> Option<u64> {
        self.marked().retry_after_seconds()
    }

    #[inline]
    fn marked(&self) -> Marked<'a> {
        let mut marked = Marked::constant(self.entry);
        if self.entry.has_marked_fields || self.is_bare {
            marked.gather(self.fields);
        }
        marked
    }

    #[inline]
    fn body(&self, marked: &Marked<'a>, current_id: Option<&RequestId>) -> Vec<u8> {
        let request_id = match &self.request_id {
            Some(id) => Some(id.as_bytes()),
            None => current_id.map(|id| id.as_header_value().as_bytes()),
        };
        Writer::write(self, marked, request_id)
    }
}

impl fmt::Debug for Render<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Render")
            .field("code", &self.entry.code())
            .field("request_id", &self.request_id)
            .finish_non_exhaustive()
    }
}
