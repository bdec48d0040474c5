//! A [reqwest-middleware](reqwest_middleware) that retries exactly when the catalog says it is safe.
//!
//! ```no_run
//! use api_error_catalog::ApiErrorCatalog;
//! use api_error_catalog_middleware::client::{Outcome, RetryMiddleware};
//! use std::time::Duration;
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! enum ApiError {
//!     #[api_error(status = 429, retry = never)]
//!     QuotaSpent,
//! }
//!
//! # async fn call() -> Result<(), Box<dyn std::error::Error>> {
//! let retries = RetryMiddleware::new(ApiError::CATALOG)
//!     .with_idempotency_keys()
//!     .with_deadline(Duration::from_secs(20));
//! let client = reqwest_middleware::ClientBuilder::new(reqwest::Client::new()).with(retries).build();
//!
//! let response = client.post("https://api.example.com/orders").body("{}").send().await?;
//! if let Some(outcome) = Outcome::of(&response)
//!     && let Some(error) = outcome.received()
//! {
//!     eprintln!("{error}; {outcome}");
//! }
//! # Ok(())
//! # }
//! ```

mod budget;
mod call;
mod middleware;
mod outcome;
mod peek;
mod reply;
mod timeout;
mod token;

/// The `reqwest` crate, whose types appear in this module's signatures.
pub use reqwest;
/// The `reqwest-middleware` crate, whose client takes a [`RetryMiddleware`].
pub use reqwest_middleware;

pub use budget::RetryBudget;
pub use middleware::RetryMiddleware;
pub use outcome::{NoResponse, Outcome};
pub use token::TokenRefresh;
