//! The status, headers and extensions around a body.

use bytes::Bytes;
use http::header::{CONTENT_TYPE, RETRY_AFTER};
use http::{HeaderMap, HeaderName, HeaderValue, Response};
use httpdate::fmt_http_date;

use super::render::Render;
use crate::model::values::Values;
use crate::render::cause;
use crate::render::context::Observer;

impl<'a> Render<'a> {
    /// The response: status, `Content-Type`, `Retry-After`, declared headers and the
    /// [body](Self::to_json), or the message alone under a plain-text envelope. A header whose
    /// value HTTP does not allow, such as one with a line break, is left out.
    ///
    /// Under the error layer, the response is in the request's envelope and language, and has its
    /// `&'static Entry` as an extension.
    pub fn to_response(&self) -> Response<Bytes> {
        self.response()
    }

    /// A response is large, so an adapter's is built in place and not mapped from another.
    pub(crate) fn response<B: From<Bytes>>(&self) -> Response<B> {
        let (is_watched, mut id_buffer) = (Observer::current() != Observer::Nobody, None);
        let request_id = if !is_watched {
            self.request_id.as_deref().map(str::as_bytes)
        } else if self.needs_binding() {
            return self.adapted_response();
        } else {
            self.id_for_slot(&mut id_buffer)
        };
        let mut values = self.declared_values();
        values.gather();
        let mut response = Response::new(self.shared_body(&values, request_id).into());
        *response.status_mut() = values.status;

        response.headers_mut().insert(CONTENT_TYPE, (self.envelope.content_type_header)());
        if values.retry_after.is_some() || values.retry_at.is_some() || values.may_have_headers() {
            append_own_headers(&values, response.headers_mut());
        }

        // Extensions allocate, and only the layers read them.
        let mut needs_extensions = is_watched;
        if self.envelope.needs_head_overrides {
            needs_extensions |= self.apply_envelope(&values, request_id, &mut response);
        }
        if let Some(binding) = &self.binding {
            binding.complete(self, &mut response);
            needs_extensions = true;
        }
        if needs_extensions {
            cause::attach(response.extensions_mut(), self.entry, &values, self.fields);
        }
        response
    }

    #[cold]
    #[inline(never)]
    fn adapted_response<B: From<Bytes>>(&self) -> Response<B> {
        self.bound_to_current().response()
    }

    /// Sets the envelope's status line and headers. Returns whether the response needs its entry
    /// in any case: rendered in a task of its own, it would pass for a success or a bare error.
    #[inline(never)]
    fn apply_envelope<B>(
        &self,
        values: &Values<'a>,
        request_id: Option<&[u8]>,
        response: &mut Response<B>,
    ) -> bool {
        if let Some(status_line) = self.envelope.status_line().filter(|_| !self.is_bare) {
            *response.status_mut() = status_line;
        }
        self.add_envelope_headers(values, request_id, response.headers_mut());
        response.status().is_success() || self.envelope.is_plain_text()
    }

    #[inline(always)]
    fn shared_body(&self, values: &Values<'a>, request_id: Option<&[u8]>) -> Bytes {
        if values.are_constant()
            && request_id.is_none()
            && self.binding.is_none()
            && !self.envelope.__uses_request_path()
            && let Some(cached) = self.catalog.cached_body(self.entry)
        {
            return Bytes::from_static(cached.get_or_init(|| self.write_once(values)));
        }
        self.write(self.envelope.write_response, values, request_id).into()
    }

    #[cold]
    fn write_once(&self, values: &Values<'a>) -> Box<[u8]> {
        self.write(self.envelope.write_response, values, None)
    }
}

#[inline(never)]
fn append_own_headers(values: &Values<'_>, headers: &mut HeaderMap) {
    let date = values.retry_at.and_then(|time| fmt_http_date(time).try_into().ok());
    if let Some(wait) = date.or_else(|| values.retry_after_seconds().map(Into::into)) {
        headers.insert(RETRY_AFTER, wait);
    }
    if !values.may_have_headers() {
        return;
    }
    values.each_header(|name, value| {
        if let (Ok(name), Ok(value)) =
            (HeaderName::try_from(name), HeaderValue::from_bytes(value.as_bytes()))
        {
            headers.append(name, value);
        }
    });
}
