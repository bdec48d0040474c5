//! How one attempt ended, and what follows from that.

use api_error_catalog::catalog::Fallback;
use api_error_catalog::{Entry, Received, Retry};
use http::StatusCode;
use reqwest::Response;
use reqwest_middleware::Error;

pub(super) enum Reply {
    Success(Response),
    Refusal(Response, Received),
    /// The connection or its TLS handshake failed.
    NeverSent(reqwest::Error),
    Lost(reqwest::Error),
    /// The deadline passed during the attempt.
    CutShort,
    /// An error that a retry cannot fix, such as an invalid URL, a redirect loop, or another
    /// middleware's error. It is passed on unchanged.
    Foreign(Error),
}

impl Reply {
    pub(super) fn of_error(error: Error) -> Self {
        match error {
            Error::Reqwest(error) if error.is_connect() => Self::NeverSent(error),
            Error::Reqwest(error) if error.is_request() || error.is_body() => Self::Lost(error),
            error => Self::Foreign(error),
        }
    }

    /// Whether the server gave an answer that needs no retry, which shows that it is healthy.
    pub(super) fn is_final_answer(&self) -> bool {
        match self {
            Self::Success(_) => true,
            Self::Refusal(_, error) => matches!(error.retry(), Retry::Never | Retry::AfterFix),
            _ => false,
        }
    }

    pub(super) fn may_have_run(&self, has_key: bool) -> bool {
        match self {
            Self::NeverSent(_) => false,
            Self::Success(_) | Self::Lost(_) | Self::CutShort => true,
            Self::Foreign(error) => !error.is_builder(),
            Self::Refusal(_, error) => {
                error.is_replayed() || has_key && tells_of_first_run(error) || !is_harmless(error)
            }
        }
    }
}

/// Whether an earlier request with the same key is running, or has run and left no answer.
fn tells_of_first_run(error: &Received) -> bool {
    error.status() == StatusCode::CONFLICT
        && (error.retry_after().is_some() || error.code() == Some("idempotency_response_not_kept"))
}

fn is_harmless(error: &Received) -> bool {
    // A class fallback's `no_effect` holds only for its declared status.
    let applies = |entry: &&Entry| {
        entry.fallback() != Some(Fallback::Class) || entry.status() == error.status()
    };
    error.entry().filter(applies).is_some_and(Entry::no_effect)
        || error.status().is_client_error() && error.retry() != Retry::Backoff
}
