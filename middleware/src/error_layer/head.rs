//! A response without its body, whichever framework made it.

use http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use http::{HeaderName, HeaderValue, Response, StatusCode};

/// Marks a response whose entry is only the fallback for its status.
#[derive(Debug, Clone)]
pub(crate) struct WasBare;

pub(crate) trait Head {
    fn status(&self) -> StatusCode;
    fn header(&self, name: &HeaderName) -> Option<&[u8]>;
    fn header_lines(&self, name: &HeaderName) -> impl Iterator<Item = &[u8]>;
    fn append_header(&mut self, name: &HeaderName, value: &HeaderValue);
    fn remove_header(&mut self, name: &HeaderName);
    fn extension<T: Extension>(&self) -> Option<T>;
    fn insert_extension<T: Extension>(&mut self, value: T);
    fn remove_extension<T: Extension>(&mut self) -> Option<T>;

    fn header_text(&self, name: &HeaderName) -> Option<&str> {
        str::from_utf8(self.header(name)?).ok()
    }

    fn has_media_type(&self, wanted: &str) -> bool {
        let parts = self.header(&CONTENT_TYPE).map(|value| value.split(|&byte| byte == b';'));
        let media_type = parts.and_then(|mut parts| parts.next()).unwrap_or_default();
        media_type.trim_ascii().eq_ignore_ascii_case(wanted.as_bytes())
    }

    fn declared_len(&self) -> Option<u64> {
        self.header_text(&CONTENT_LENGTH)?.parse().ok()
    }

    #[inline]
    fn is_error(&self) -> bool {
        (400..600).contains(&self.status().as_u16())
    }

    /// An envelope may send a declared error as a 200.
    #[inline]
    fn is_failure(&self) -> bool {
        self.is_error() || self.extension::<&'static api_error_catalog::Entry>().is_some()
    }
}

pub(crate) trait Extension: Clone + Send + Sync + 'static {}

impl<T: Clone + Send + Sync + 'static> Extension for T {}

impl<B> Head for Response<B> {
    fn status(&self) -> StatusCode {
        self.status()
    }

    fn header(&self, name: &HeaderName) -> Option<&[u8]> {
        self.headers().get(name).map(HeaderValue::as_bytes)
    }

    fn header_lines(&self, name: &HeaderName) -> impl Iterator<Item = &[u8]> {
        self.headers().get_all(name).into_iter().map(HeaderValue::as_bytes)
    }

    fn append_header(&mut self, name: &HeaderName, value: &HeaderValue) {
        self.headers_mut().append(name, value.clone());
    }

    fn remove_header(&mut self, name: &HeaderName) {
        self.headers_mut().remove(name);
    }

    fn extension<T: Extension>(&self) -> Option<T> {
        self.extensions().get().cloned()
    }

    fn insert_extension<T: Extension>(&mut self, value: T) {
        self.extensions_mut().insert(value);
    }

    fn remove_extension<T: Extension>(&mut self) -> Option<T> {
        self.extensions_mut().remove()
    }
}
