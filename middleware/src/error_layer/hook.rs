//! The hook of [`ErrorLayer::on_error`](super::ErrorLayer::on_error), and what it is told.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::{fmt, iter};

use api_error_catalog::RequestId;
use http::{Method, StatusCode};

use crate::panic::panic_text;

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
    /// The code, or `None` if the response is not the catalog's, as a handler's own JSON is not.
    pub const fn code(&self) -> Option<&'static str> {
        self.failure.code
    }

    /// The error's status, also where its envelope sends a 200. It is 500 for an inner tower
    /// service's `Err`.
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

    /// Under axum the handler's own value, if its type has no lifetime or type parameter and is
    /// `Error + Send + Sync`. Otherwise a copy of the cause's chain, if there is one.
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

/// The hooks of the layers that a request has entered, the innermost first. It is an extension of
/// the request, as only the innermost layer that sees an error has all that there is to tell.
#[derive(Clone)]
pub(super) struct Hooks(Arc<Entered>);

struct Entered {
    hook: Hook,
    method: Method,
    path: Box<str>,
    outer: Option<Hooks>,
}

impl Hooks {
    pub(super) fn new(hook: Hook, method: Method, path: &str, outer: Option<Self>) -> Self {
        Self(Arc::new(Entered { hook, method, path: path.into(), outer }))
    }

    pub(super) fn contains(&self, hook: &Hook) -> bool {
        self.iter().any(|entered| Arc::ptr_eq(&entered.hook, hook))
    }

    /// Runs the `count` innermost hooks.
    pub(super) fn run(&self, count: usize, failure: Failure<'_>) {
        for Entered { hook, method, path, .. } in self.iter().take(count) {
            let run = || failure.id.scope(|| hook(&Report { failure, method, path }));
            if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(run)) {
                let (request_id, cause) = (failure.id.as_str(), panic_text(&*payload));
                tracing::error!(target: "api_error_catalog", request_id, cause, "the on_error hook panicked");
            }
        }
    }

    fn iter(&self) -> impl Iterator<Item = &Entered> {
        iter::successors(Some(&*self.0), |entered| entered.outer.as_ref().map(|outer| &*outer.0))
    }
}

impl fmt::Debug for Hooks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hooks").finish_non_exhaustive()
    }
}
