//! An error response as a client sees it.

use std::time::Duration;

use http::{HeaderMap, HeaderName, Response, StatusCode};

use super::decoded::DecodedFields;
use super::reader::BodyReader;
use super::{headers, reading, retry_after};
use crate::model::catalog::{Catalog, Entry, Retry};
use crate::model::detail::Details;
use crate::model::issues::Issues;
use crate::model::platform;
use crate::model::retry::{Attempt, Decision, RetryPolicy, StopReason};
use crate::text::json;

const REQUEST_ID_HEADERS: [&str; 3] = ["x-request-id", "request-id", "x-trace-id"];

/// An error response, decoded with a catalog. Decoding never fails.
///
/// A member that is missing or has the wrong type is `None`. If the body is not the envelope's
/// JSON, as with a proxy's error page, only an [excerpt](Self::body_excerpt) of it is kept.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, Attempt, Decision, Method, Received, StopReason};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 429, message = "The month's quota is spent.", retry = never)]
///     QuotaSpent,
/// }
///
/// let response = ApiError::QuotaSpent.render().request_id("r1").to_response();
/// let received = Received::new(ApiError::CATALOG, &response);
///
/// assert_eq!(
///     received.to_string(),
///     "HTTP 429 quota_spent: The month's quota is spent. (request id r1)",
/// );
/// assert_eq!(
///     received.retry_decision(Attempt::new(1, &Method::GET)),
///     Decision::Stop(StopReason::NotRetryable),
/// );
/// ```
#[derive(Clone)]
pub struct Received(Box<Parts>);

/// Boxed, so that a `Result` with a `Received` stays small.
#[derive(Clone)]
struct Parts {
    catalog: &'static Catalog,
    status: StatusCode,
    headers: HeaderMap,
    request_id_header: Option<HeaderName>,
    retry_after: Option<Duration>,
    decoded: DecodedFields,
}

impl Received {
    /// The longest body that is read as JSON, in bytes: 4 MiB.
    pub const MAX_BODY_LEN: usize = reading::MAX_LEN;

    /// The deepest nesting of objects and arrays in a body that is read as JSON: 128.
    pub const MAX_DEPTH: usize = json::MAX_DEPTH;

    /// Decodes a response. A JSON body is read whatever the `Content-Type` says.
    ///
    /// If the catalog has several envelopes, each is tried in turn, until one yields the code of a
    /// variant that uses that envelope.
    pub fn new(catalog: &'static Catalog, response: &Response<impl AsRef<[u8]>>) -> Self {
        Self::from_parts(catalog, response.status(), response.headers(), response.body().as_ref())
    }

    /// As [`new`](Self::new), for an HTTP client with a response type of its own.
    pub fn from_parts(
        catalog: &'static Catalog,
        status: StatusCode,
        headers: &HeaderMap,
        body: &[u8],
    ) -> Self {
        platform::seed_randomness(headers, body);
        let decoded = reading::read(BodyReader::of(catalog), status, headers, body);
        Self::from_decoded(catalog, status, headers.clone(), decoded)
    }

    #[inline]
    pub(super) fn from_decoded(
        catalog: &'static Catalog,
        status: StatusCode,
        headers: HeaderMap,
        decoded: DecodedFields,
    ) -> Self {
        Self(Box::new(Parts {
            catalog,
            status,
            retry_after: retry_after::of_headers(&headers).or(decoded.retry_after),
            headers,
            request_id_header: None,
            decoded,
        }))
    }

    /// Names the header in which this API sends its [request id](Self::request_id).
    #[must_use]
    pub fn with_request_id_header(mut self, name: HeaderName) -> Self {
        self.0.request_id_header = Some(name);
        self
    }

    /// The response's status, whatever the body says it is.
    pub fn status(&self) -> StatusCode {
        self.0.status
    }

    /// The error's own status, which an envelope's `#[status = ..]` keeps off the status line.
    pub(super) fn error_status(&self) -> StatusCode {
        self.0.decoded.status
    }

    /// The response's headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.0.headers
    }

    /// The code, whether the catalog knows it or not. A whole number is given as its digits.
    pub fn code(&self) -> Option<&str> {
        self.0.decoded.text(self.0.decoded.code)
    }

    /// What the catalog declares about the code. If several variants share the code, the status
    /// tells them apart.
    pub fn entry(&self) -> Option<&'static Entry> {
        self.0.decoded.entry
    }

    /// The message in the body.
    pub fn message(&self) -> Option<&str> {
        self.0.decoded.text(self.0.decoded.message)
    }

    /// The title in the body.
    pub fn title(&self) -> Option<&str> {
        self.0.decoded.text(self.0.decoded.title)
    }

    /// The documentation link in the body.
    pub fn docs_url(&self) -> Option<&str> {
        self.0.decoded.text(self.0.decoded.docs_url)
    }

    /// The value that was sent in the envelope's `tag(name)` slot.
    pub fn tag(&self, name: &str) -> Option<&str> {
        let found = self.0.decoded.tags.iter().find(|(own, _)| *own == name);
        self.0.decoded.text(found.map(|&(_, value)| value))
    }

    /// The request id from the envelope. Without one, it is the first id in the
    /// [header that you named](Self::with_request_id_header), `X-Request-Id`, `Request-Id` or
    /// `X-Trace-Id`.
    pub fn request_id(&self) -> Option<&str> {
        let named = self.0.request_id_header.iter().map(HeaderName::as_str);
        let header = |name| headers::members(&self.0.headers, name).next();
        let in_body = self.0.decoded.text(self.0.decoded.request_id);
        in_body.or_else(|| named.chain(REQUEST_ID_HEADERS).find_map(header))
    }

    /// The details, including those that the catalog does not know.
    pub fn details(&self) -> &Details {
        &self.0.decoded.details
    }

    /// The validation issues, with only the parts of each that the envelope sends.
    ///
    /// Some envelopes put messages by field and details in one object. Its members are then read as
    /// issues only if the code's variant has an `issues` field, and otherwise as details.
    ///
    /// At most 100,000 issues are kept, and no more than fit in about eight times the body's size.
    /// If any are left out, a last issue with the code `too_many` says so.
    pub fn issues(&self) -> &Issues {
        &self.0.decoded.issues
    }

    /// At most the first 256 bytes of the body, with invalid UTF-8 replaced.
    pub fn body_excerpt(&self) -> &str {
        self.0.decoded.texts.get(self.0.decoded.excerpt)
    }

    /// The wait from the `Retry-After` header, or else from the envelope's own slot for it.
    ///
    /// The header holds seconds, with a fraction or without, or an HTTP date, which is measured
    /// against the response's `Date` if it has one. A past date or any other text is ignored.
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }

    /// The retry class that the catalog declares for the code.
    ///
    /// The [status decides](Retry::for_status) if the code is unknown, or if it is a class fallback
    /// that came with a status other than its declared one. A 5xx that is not registered, such as a
    /// proxy's 522, then counts as a 500.
    pub fn retry(&self) -> Retry {
        let status = self.error_status();
        self.entry().map_or(Retry::for_bare_status(status), |entry| entry.retry_at(status))
    }

    /// Whether the response has `Idempotent-Replayed: true`: it is the stored answer to an earlier
    /// request with the same idempotency key.
    pub fn is_replayed(&self) -> bool {
        headers::members(&self.0.headers, "idempotent-replayed")
            .any(|it| it.eq_ignore_ascii_case("true"))
    }

    /// What to do after `attempt` failed with this response, by the catalog's policy.
    pub fn retry_decision(&self, attempt: Attempt) -> Decision {
        self.retry_decision_with(&self.0.catalog.retry_policy(), attempt)
    }

    /// What to do after `attempt` failed with this response, by the given policy.
    pub fn retry_decision_with(&self, policy: &RetryPolicy, attempt: Attempt) -> Decision {
        if self.is_replayed() {
            return Decision::Stop(StopReason::Replayed);
        }
        let is_key_in_use = self.entry().is_none()
            && attempt.is_key_in_use(self.error_status(), self.retry_after());
        let class = if is_key_in_use { Retry::AfterDelay } else { self.retry() };
        policy.decide(class, self.retry_after(), attempt)
    }
}

/// Two are equal if their status, their headers and all that was read from their bodies are.
impl PartialEq for Received {
    fn eq(&self, other: &Self) -> bool {
        let (this, other) = (&*self.0, &*other.0);
        (this.status, &this.headers, &this.decoded)
            == (other.status, &other.headers, &other.decoded)
    }
}

impl Eq for Received {}
