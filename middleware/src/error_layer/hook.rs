//! The hook of [`ErrorLayer::on_error`](super::ErrorLayer::on_error), and what it is told.

use std::error::Error;
use std::sync::Arc;

use api_error_catalog::RequestId;
use http::{Method, StatusCode};

use super::user_code;

pub(super) type Hook = Arc<dyn Fn(&Report<'_>) + Send + Sync>;

/// One error, as the hook of [`ErrorLayer::on_error`](super::ErrorLayer::on_error) sees it.
///
/// ```
/// use api_error_catalog_middleware::error_layer::Report;
///
/// fn alert(report: &Report<'_>) {
///     if report.status().is_server_error() {
///         eprintln!("{} {} failed as {}", report.method(), report.path(), report.request_id());
///     }
/// }
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Report<'a> {
    failure: Failure<'a>,
    method: &'a Method,
    path: &'a str,
}

impl<'a> Report<'a> {
    /// The code, or `None` if the body is not in the catalog's envelope, such as a handler's own
    /// JSON.
    pub const fn code(&self) -> Option<&'static str> {
        self.failure.code
    }

    /// The error's status, even if its envelope sends the response as a 200. It is 500 if an inner
    /// tower service returned an `Err`.
    pub const fn status(&self) -> StatusCode {
        self.failure.status
    }

    /// The id that the client is sent.
    pub const fn request_id(&self) -> &'a RequestId {
        self.failure.id
    }

    /// The request's method.
    pub const fn method(&self) -> &'a Method {
        self.method
    }

    /// The request's path as it was sent, without its query.
    pub const fn path(&self) -> &'a str {
        self.path
    }

    /// The error that an axum handler returned, if its type is `Error + Send + Sync` and has no
    /// lifetime or type parameter. In every other case it is a copy of the cause and its sources,
    /// or `None` if there is no cause.
    pub const fn error(&self) -> Option<&'a (dyn Error + 'static)> {
        self.failure.error
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Failure<'a> {
    pub(super) code: Option<&'static str>,
    pub(super) status: StatusCode,
    pub(super) id: &'a RequestId,
    pub(super) error: Option<&'a (dyn Error + 'static)>,
}

impl Failure<'_> {
    pub(super) fn tell(self, hook: &Hook, method: &Method, path: &str) {
        let report = Report { failure: self, method, path };
        user_code::call("the on_error hook", Some(self.id), || hook(&report));
    }
}
