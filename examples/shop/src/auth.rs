//! The layer that checks a request's token and its rate.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use api_error_catalog::ApiErrorCatalog;
use axum::extract::{Request, State};
use axum::http::header::AUTHORIZATION;
use axum::middleware::Next;
use axum::response::Response;

use crate::errors::ApiError;

/// A real server would look tokens up. This one knows a token for everything, and one for reading.
pub const TOKEN: &str = "demo";
pub const READ_ONLY_TOKEN: &str = "viewer";

const REQUESTS_PER_WINDOW: u32 = 5;
const WINDOW: Duration = Duration::from_secs(1);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
pub enum AuthError {
    /// The token is missing, expired or revoked.
    #[api_error(status = 401, message = "Sign in to continue.")]
    #[api_error(headers("WWW-Authenticate" = "Bearer"))]
    Unauthenticated,

    /// The token may read orders, but not change them.
    #[api_error(status = 403, message = "This token is read-only.")]
    ReadOnlyToken,

    /// The API has had more than five requests in a second.
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimited(#[api_error(retry_after, example = 1)] Duration),
}

pub async fn admit(
    State(limit): State<RateLimit>,
    request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    check_token(&request)?;
    limit.count_request()?;
    Ok(next.run(request).await)
}

fn check_token(request: &Request) -> Result<(), AuthError> {
    let credentials = request.headers().get(AUTHORIZATION);
    match credentials.and_then(|value| value.to_str().ok()?.strip_prefix("Bearer ")) {
        Some(TOKEN) => Ok(()),
        Some(READ_ONLY_TOKEN) if request.method().is_safe() => Ok(()),
        Some(READ_ONLY_TOKEN) => Err(AuthError::ReadOnlyToken),
        _ => Err(AuthError::Unauthenticated),
    }
}

#[derive(Clone)]
pub struct RateLimit(Arc<Mutex<Window>>);

struct Window {
    start: Instant,
    requests: u32,
}

impl RateLimit {
    pub(crate) fn new() -> Self {
        Self(Arc::new(Mutex::new(Window { start: Instant::now(), requests: 0 })))
    }

    fn count_request(&self) -> Result<(), AuthError> {
        let mut window = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let elapsed = window.start.elapsed();
        if elapsed >= WINDOW {
            *window = Window { start: Instant::now(), requests: 0 };
        } else if window.requests == REQUESTS_PER_WINDOW {
            return Err(AuthError::RateLimited(WINDOW - elapsed));
        }
        window.requests += 1;
        Ok(())
    }
}
