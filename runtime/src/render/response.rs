//! The status, headers and extensions around a body.

use std::fmt::Write as _;

use bytes::Bytes;
use http::header::{CONTENT_TYPE, RETRY_AFTER};
use http::{Extensions, HeaderMap, HeaderName, HeaderValue, Response};

use super::fields::{Field, Marked};
use super::{Render, watch};
use crate::request_id::RequestId;

impl<'a> Render<'a> {
    /// The response: status, `Content-Type`, `Retry-After`, declared headers and the
    /// [body](Self::to_json). A header whose value HTTP does not allow, such as one with a line
    /// break, is left out.
    ///
    /// Under the error layer, the response also has its `&'static Entry` as an extension.
    pub fn to_response(&self) -> Response<Bytes> {
        self.response()
    }

    /// A response is large, so an adapter's is built in place and not mapped from another.
    pub(crate) fn response<B: From<Bytes>>(&self) -> Response<B> {
        let current_id = RequestId::current();
        let marked = self.marked();
        let mut response = Response::new(self.shared_body(&marked, current_id.as_ref()).into());
        *response.status_mut() = self.status;

        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, (self.catalog.envelope.content_type_header)());
        if let Some(seconds) = marked.retry_after_seconds() {
            headers.insert(RETRY_AFTER, seconds.into());
        }
        if !(self.entry.headers.is_empty() && self.entry.header_fields.is_empty()) {
            self.append_declared_headers(headers);
        }

        // Extensions allocate, and only the layers read them.
        if current_id.is_some() || watch::is_watched() {
            self.insert_extensions(response.extensions_mut());
        }
        response
    }

    fn insert_extensions(&self, extensions: &mut Extensions) {
        extensions.insert(self.entry);
        if self.status.is_server_error()
            && let Some(cause) = self.fields.cause()
        {
            extensions.insert(cause);
        }
    }

    #[inline(always)]
    fn shared_body(&self, marked: &Marked<'a>, current_id: Option<&RequestId>) -> Bytes {
        let has_id = current_id.is_some() || self.request_id.is_some();
        if self.entry.is_constant()
            && !(has_id || self.is_bare)
            && let Some(cached) = self.catalog.cached_body(self.entry)
        {
            return Bytes::from_static(cached.get_or_init(|| self.body(marked, None).into()));
        }
        self.body(marked, current_id).into()
    }

    fn append_declared_headers(&self, headers: &mut HeaderMap) {
        let mut append = |name: &str, value: &str| {
            if let (Ok(name), Ok(value)) =
                (HeaderName::try_from(name), HeaderValue::from_bytes(value.as_bytes()))
            {
                headers.append(name, value);
            }
        };
        for (name, value) in self.entry.headers {
            append(name, value);
        }
        let mut names = self.entry.header_fields.iter();
        self.fields.visit(&mut |field| {
            let mut text = String::new();
            if let Field::Header(value) = field
                && let (Some(name), Some(value)) = (names.next(), value)
                && write!(text, "{value}").is_ok()
            {
                append(name, &text);
            }
        });
    }
}
