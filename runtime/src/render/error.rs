//! The trait that the derive implements.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::time::Duration;

use bytes::Bytes;
use http::{Response, StatusCode};
use serde::{Serialize, Serializer};

use crate::model::catalog::{Catalog, Entry, Retry};
use crate::model::retry::{Attempt, Decision, RetryPolicy};
use crate::model::values::fields::{Fields, Visit};
use crate::model::values::message::MessageWriter;
use crate::model::values::source::{Chained, Origin, Source};
use crate::render::response::Render;

/// An enum or a struct of an API's errors. Derive it; it cannot be implemented by hand.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, Retry};
/// use std::time::Duration;
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 429, message = "Slow down.")]
///     RateLimited(#[api_error(retry_after)] Duration),
/// }
///
/// let error = ApiError::RateLimited(Duration::from_millis(1500));
/// assert_eq!(error.code(), "rate_limited");
/// assert_eq!(error.retry(), Retry::AfterDelay);
/// assert_eq!(error.to_response().headers()["retry-after"], "2");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an error catalog",
    label = "not a catalog",
    note = "put `#[derive(ApiErrorCatalog)]` on it; a variant that wraps any other error needs a `status` or `same_as` in place of `transparent` or `kind`"
)]
pub trait ApiErrorCatalog: Sized {
    /// Every error that this type can send, including those of nested catalogs.
    const CATALOG: &'static Catalog;

    /// What the catalog declares about this error.
    #[inline]
    fn entry(&self) -> &'static Entry {
        self.__entry()
    }

    /// The code that clients branch on. A numeric code is given as its digits.
    fn code(&self) -> &'static str {
        self.__entry().code()
    }

    /// The HTTP status: that of a field marked `status`, or else the declared one.
    fn status(&self) -> StatusCode {
        ApiErrorCatalog::render(self).values().status
    }

    /// The public message, with its placeholders filled in.
    fn message(&self) -> Cow<'static, str> {
        ApiErrorCatalog::render(self).values().message()
    }

    /// Whether, and when, the request may be sent again. If a `"4xx"` or `"5xx"` fallback is sent
    /// with a status other than its declared one, the status that is sent decides.
    fn retry(&self) -> Retry {
        self.__entry().retry_at(ApiErrorCatalog::status(self))
    }

    /// The wait that the `Retry-After` header asks for, which is in whole seconds.
    fn retry_after(&self) -> Option<Duration> {
        self.render().values().retry_after_seconds().map(Duration::from_secs)
    }

    /// Returns a view of what clients see of the error. Use it to read the details and issues, or
    /// to set a request id before you render the response.
    #[must_use = "call `to_json` or `to_response`"]
    #[inline]
    fn render(&self) -> Render<'_> {
        Render::new(Self::CATALOG, self.__entry(), self)
    }

    /// The response body. See [`Render::to_json`].
    fn to_json(&self) -> String {
        self.render().to_json()
    }

    /// The whole response. See [`Render::to_response`].
    #[inline]
    fn to_response(&self) -> Response<Bytes> {
        self.render().to_response()
    }

    /// What to do after `attempt` failed with this error, by the catalog's policy.
    fn retry_decision(&self, attempt: Attempt) -> Decision {
        self.retry_decision_with(&Self::CATALOG.retry_policy(), attempt)
    }

    /// What to do after `attempt` failed with this error, by the given policy.
    fn retry_decision_with(&self, policy: &RetryPolicy, attempt: Attempt) -> Decision {
        let retry_after = ApiErrorCatalog::retry_after(self);
        policy.decide(ApiErrorCatalog::retry(self), retry_after, attempt)
    }

    #[doc(hidden)]
    fn __entry(&self) -> &'static Entry;

    /// Writes the message, if it has placeholders.
    #[doc(hidden)]
    fn __message(&self, _out: &mut MessageWriter) {}

    /// Hands over the marked fields, in the order of their declaration.
    #[doc(hidden)]
    fn __fields<'a>(&'a self, _visit: &mut Visit<'_, 'a>) {}

    #[doc(hidden)]
    fn __source(&self) -> Option<Source<'_>> {
        user_source(self)
    }

    /// The value as an `Error`, if the user wrote its `Display`, which then says more than the
    /// public message does.
    #[doc(hidden)]
    fn __user_error(&self) -> Option<&dyn Error> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<E: ApiErrorCatalog> ApiErrorCatalog for Box<E> {
    const CATALOG: &'static Catalog = E::CATALOG;

    fn __entry(&self) -> &'static Entry {
        E::__entry(self)
    }

    fn __message(&self, out: &mut MessageWriter) {
        E::__message(self, out);
    }

    fn __fields<'a>(&'a self, visit: &mut Visit<'_, 'a>) {
        E::__fields(self, visit);
    }

    fn __source(&self) -> Option<Source<'_>> {
        E::__source(self)
    }

    fn __user_error(&self) -> Option<&dyn Error> {
        E::__user_error(self)
    }
}

impl<E: ApiErrorCatalog> Fields for E {
    fn message(&self, out: &mut MessageWriter) {
        self.__message(out);
    }

    fn visit<'a>(&'a self, visit: &mut Visit<'_, 'a>) {
        self.__fields(visit);
    }

    fn origin(&self) -> Origin<'_> {
        Origin { error: self.__user_error(), source: self.__source() }
    }
}

/// The source that a user's own `Error` impl names.
#[doc(hidden)]
pub fn user_source<E: ApiErrorCatalog>(error: &E) -> Option<Source<'_>> {
    error.__user_error()?.source().map(Source::Error)
}

impl<E: ApiErrorCatalog + fmt::Display> Chained for E {
    fn next(&self) -> Option<Source<'_>> {
        self.__source()
    }
}

#[doc(hidden)]
pub fn catalog_source<E: ApiErrorCatalog + fmt::Display>(source: &E) -> Source<'_> {
    Source::Catalog(source)
}

/// The generated `Display`.
#[doc(hidden)]
pub fn display<E: ApiErrorCatalog>(error: &E, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad(&ApiErrorCatalog::message(error))
}

/// The generated `Serialize`.
#[doc(hidden)]
pub fn serialize<E: ApiErrorCatalog, S: Serializer>(
    error: &E,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    ApiErrorCatalog::render(error).serialize(serializer)
}
