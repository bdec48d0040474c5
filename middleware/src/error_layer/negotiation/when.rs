//! The condition of [`ErrorLayer::answer_as`](crate::ErrorLayer::answer_as).

use std::fmt;
use std::sync::Arc;

use http::HeaderName;

pub(super) type Predicate = Arc<dyn Fn(&str) -> bool + Send + Sync>;

/// Which requests [`ErrorLayer::answer_as`](crate::ErrorLayer::answer_as) applies to.
///
/// A condition is checked only when a request has failed. If its closure panics, the condition does
/// not match.
///
/// ```
/// use api_error_catalog::http::HeaderName;
/// use api_error_catalog_middleware::error_layer::When;
///
/// let by_version = When::header(HeaderName::from_static("api-version"), |value| value >= "2026");
/// let by_prefix = When::path(|path| path.starts_with("/v2/"));
/// ```
#[derive(Clone)]
pub struct When(pub(super) Condition);

#[derive(Clone)]
pub(super) enum Condition {
    Accepted,
    Header(HeaderName, Predicate),
    Path(Predicate),
}

impl When {
    /// Matches requests whose `Accept` gives the other catalog's content type a strictly higher
    /// weight than the content type of the layer's own catalog. Errors get `Vary: Accept`.
    pub const fn accepted() -> Self {
        Self(Condition::Accepted)
    }

    /// Matches requests whose first header of this name passes `test`. A header that is missing, or
    /// is not UTF-8, does not match. Errors get the name in `Vary`.
    pub fn header(name: HeaderName, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        Self(Condition::Header(name, Arc::new(test)))
    }

    /// Matches requests whose path passes `test`. The closure gets the path as the client sent it,
    /// with a nested router's prefix and without the query.
    pub fn path(test: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        Self(Condition::Path(Arc::new(test)))
    }
}

impl fmt::Debug for When {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Condition::Accepted => f.write_str("When::accepted()"),
            Condition::Header(name, _) => write!(f, "When::header({name:?}, ..)"),
            Condition::Path(_) => f.write_str("When::path(..)"),
        }
    }
}
