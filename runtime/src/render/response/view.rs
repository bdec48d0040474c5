//! The public view of an error, for translators and adapters.

use std::borrow::Cow;
use std::time::Duration;

use http::StatusCode;

use super::render::Render;
use crate::model::catalog::Entry;
use crate::model::detail::Details;
use crate::model::issues::Issues;

/// What a client is told about the error, whatever the envelope. Nothing private is here.
///
/// ```
/// use api_error_catalog::ApiErrorCatalog;
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 404, message = "Order {id} was not found.")]
///     OrderNotFound {
///         #[api_error(detail)]
///         id: u64,
///         shard: u8,
///     },
/// }
///
/// let error = ApiError::OrderNotFound { id: 7, shard: 3 };
/// let view = error.render();
/// assert_eq!((view.code(), &*view.message()), ("order_not_found", "Order 7 was not found."));
/// assert_eq!(view.details().get::<u64>("id"), Some(7));
/// assert_eq!(view.details().json("shard"), None);
/// ```
impl Render<'_> {
    /// What the catalog declares about the error.
    pub const fn entry(&self) -> &'static Entry {
        self.entry
    }

    /// The code that clients branch on. A numeric code is given as its digits.
    pub const fn code(&self) -> &'static str {
        self.entry.code()
    }

    /// The error's HTTP status, even if its envelope sends the response as a 200.
    pub fn status(&self) -> StatusCode {
        self.values().status
    }

    /// The public message. It is translated only if this `Render` came from a `Reporter`.
    pub fn message(&self) -> Cow<'static, str> {
        match self.binding.as_ref().and_then(|binding| binding.message.clone()) {
            Some(translated) => Cow::Owned(translated),
            None => self.values().message(),
        }
    }

    /// The wait that the `Retry-After` header asks for, which is in whole seconds.
    pub fn retry_after(&self) -> Option<Duration> {
        self.values().retry_after_seconds().map(Duration::from_secs)
    }

    /// The fields marked `detail`. One that is `None`, or fails to serialize, is left out.
    pub fn details(&self) -> Details {
        const TYPICAL_BYTES: usize = 128;
        let (mut details, mut json) = (Details::default(), Vec::new());
        self.values().each_detail(|detail, value| {
            details.reserve(TYPICAL_BYTES);
            json.clear();
            json.reserve(TYPICAL_BYTES);
            if value.write_json(&mut json)
                && let Ok(json) = str::from_utf8(&json)
            {
                details.push(detail.key(), json, None);
            }
        });
        details.settle(0);
        details
    }

    /// The validation issues. They are translated only if this `Render` came from a `Reporter`.
    pub fn issues(&self) -> Issues {
        let translated = self.binding.as_ref().and_then(|binding| binding.issues.clone());
        translated.unwrap_or_else(|| self.values().all_issues()).into()
    }
}
