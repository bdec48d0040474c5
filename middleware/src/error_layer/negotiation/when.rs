//! The condition of [`ErrorLayer::answer_as`](crate::ErrorLayer::answer_as).

use std::fmt;
use std::sync::Arc;

use http::HeaderName;

pub(super) type Predicate = Arc<dyn Fn(&str) -> bool + Send + Sync>;

/// Which requests [`ErrorLayer::answer_as`](crate::ErrorLayer::answer_as) applies to.
///
/// A condition is checked only once its request has failed. A predicate that panics does not match.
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
    /// Requests whose `Accept` gives the other catalog's content type a strictly higher weight than
    /// the layer's own. Errors get `Vary: Accept`.
    pub const fn accepted() -> Self {
        Self(Condition::Accepted)
    }

    /// Requests whose first header of this name passes `test`. A header that is missing, or is not
    /// UTF-8, does not match. Errors get the name in `Vary`.
    pub fn header(name: HeaderName, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        Self(Condition::Header(name, Arc::new(test)))
    }

    /// Requests whose path passes `test`. It gets the path as the client sent it, with a nested
    /// router's prefix and without the query.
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
