//! A request, whichever framework made it.

use http::{HeaderName, Method};

use super::head::Extension;

pub(super) trait Incoming {
    fn method(&self) -> Method;
    fn path(&self) -> &str;
    fn is_grpc(&self) -> bool {
        false
    }
    fn header_lines(&self, name: &HeaderName) -> impl Iterator<Item = HeaderLine>;
    fn extension<T: Extension>(&self) -> Option<T>;
    fn insert_extension<T: Extension>(&mut self, value: T);
    fn remove_extension<T: Extension>(&mut self);
}

/// A header's value in its framework's type, whose clones share their bytes.
pub(super) enum HeaderLine {
    #[cfg(feature = "tower")]
    Tower(http::HeaderValue),
    #[cfg(feature = "actix")]
    Actix(actix_web::http::header::HeaderValue),
}

impl HeaderLine {
    pub(super) fn as_bytes(&self) -> &[u8] {
        match self {
            #[cfg(feature = "tower")]
            Self::Tower(value) => value.as_bytes(),
            #[cfg(feature = "actix")]
            Self::Actix(value) => value.as_bytes(),
        }
    }
}
