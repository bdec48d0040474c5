//! The error layer, idempotency keys and a retrying client for api-error-catalog.
//!
//! ```
//! # #[cfg(feature = "tower")] {
//! use api_error_catalog::ApiErrorCatalog;
//! use api_error_catalog_middleware::ErrorLayer;
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! enum ApiError {
//!     #[api_error(status = 500, fallback = "5xx")]
//!     Internal,
//! }
//!
//! let app: axum::Router = axum::Router::new().layer(ErrorLayer::<ApiError>::new());
//! # }
//! ```
//!
//! | Feature | Gives |
//! |---|---|
//! | `tower` (default) | `ErrorLayer` for axum, hyper and other tower servers: request ids, the log, the `on_error` hook, and the framework's own failures in the envelope |
//! | `actix` | `ErrorLayer` for actix-web |
//! | `stream` | `Reporter::stream`: errors in SSE, NDJSON, WebSocket and gRPC streams |
//! | `tonic` | `ErrorLayer` answers gRPC calls with statuses, if its catalog has the key `tonic` |
//! | `idempotency` | `idempotency::IdempotencyLayer`: a retried write runs once |
//! | `postgres` | `PostgresStore`, and `IdempotencyLayer::transactional`, which commits a key with its write |
//! | `redis` | `RedisStore` |
//! | `redis-tls` | `redis`, with `rediss://` addresses |
//! | `reqwest` | `client::RetryMiddleware`: retries by the catalog |

#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "reqwest")]
pub mod client;
#[cfg(any(feature = "tower", feature = "actix"))]
pub mod error_layer;
#[cfg(feature = "idempotency")]
pub mod idempotency;
#[cfg(any(feature = "tower", feature = "actix", feature = "stream"))]
mod panic;
mod reporter;

#[cfg(any(feature = "tower", feature = "actix"))]
#[doc(inline)]
pub use error_layer::ErrorLayer;
pub use reporter::Reporter;
