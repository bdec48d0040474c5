//! What went wrong inside the server: for its log, never for a client.

use std::error::Error;
use std::fmt::{self, Write as _};
use std::iter;

use crate::values::source::{Origin, Source};

/// Ends a chain whose errors name each other as their source.
const LONGEST_CHAIN: usize = 100;

/// An error and its sources, joined by `": "`. A 5xx response that is rendered under the error
/// layer carries one as an extension.
#[derive(Debug, Clone)]
pub struct Cause(String);

impl Cause {
    pub fn of(error: &dyn Error) -> Self {
        let mut text = String::new();
        // A `Display` that fails loses only its own link.
        let _ = write!(text, "{error}");
        for source in iter::successors(error.source(), |&link| link.source()).take(LONGEST_CHAIN) {
            let _ = write!(text, ": {source}");
        }
        Self(text)
    }

    pub(crate) fn from_origin(origin: Origin<'_>) -> Option<Self> {
        match (origin.error, origin.source) {
            (Some(error), _) => Some(Self::of(error)),
            (None, Some(Source::Error(source))) => Some(Self::of(source)),
            (None, Some(Source::Text(text))) => {
                let mut cause = Self(String::new());
                let _ = write!(cause.0, "{text:#}");
                Some(cause)
            }
            (None, None) => None,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(crate) mod hidden {
    pub use super::Cause;
}
