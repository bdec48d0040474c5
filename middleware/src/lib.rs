//! The parts of api-error-catalog that need an async runtime.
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
//! | `tower` (default) | `ErrorLayer` for axum, hyper and other tower servers |
//! | `actix` | `ErrorLayer` for actix-web |
//! | `idempotency` | `idempotency`: a retried write runs once |
//! | `postgres` | Idempotency keys in PostgreSQL, also in the transaction of the write |
//! | `redis` | Idempotency keys in Redis |
//! | `redis-tls` | `redis`, with `rediss://` addresses |
//! | `reqwest` | `client`: retries by the catalog |

#[cfg(feature = "reqwest")]
pub mod client;
#[cfg(any(feature = "tower", feature = "actix"))]
pub mod error_layer;
#[cfg(feature = "idempotency")]
pub mod idempotency;
#[cfg(any(feature = "tower", feature = "actix"))]
mod panic;

#[cfg(any(feature = "tower", feature = "actix"))]
#[doc(inline)]
pub use error_layer::ErrorLayer;
