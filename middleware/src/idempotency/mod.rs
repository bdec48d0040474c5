//! Makes writes safe to retry. A request with an `Idempotency-Key` header runs once, and each retry
//! gets the first response.
//!
//! ```
//! use api_error_catalog::ApiErrorCatalog;
//! use api_error_catalog_middleware::ErrorLayer;
//! use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
//! use axum::{Router, routing::post};
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! #[api_error(axum)]
//! enum ApiError {
//!     #[api_error(transparent)]
//!     Idempotency(#[api_error(from)] IdempotencyError),
//! }
//!
//! /// What your authentication layer puts in the request's extensions.
//! #[derive(Clone)]
//! struct AccountId(String);
//!
//! let idempotency = IdempotencyLayer::<ApiError>::new(MemoryStore::new(), |request| {
//!     request.extensions.get::<AccountId>().map(|account| account.0.clone())
//! });
//! let app: Router = Router::new()
//!     .route("/charges", post(async || "charged"))
//!     .layer(idempotency)
//!     .layer(ErrorLayer::<ApiError>::new());
//! ```
//!
//! `docs/idempotency.md` in the repository says where to put the layer, and what each store promises
//! when a client, an instance or the store fails. The layer does not support gRPC.

mod answer;
mod body;
mod claim;
mod digest;
mod error;
mod fingerprint;
mod handler;
mod key;
mod layer;
mod leased;
mod log;
mod memory;
mod page_section;
#[cfg(feature = "postgres")]
mod postgres;
mod record;
#[cfg(feature = "redis")]
mod redis_store;
mod service;
mod settings;
mod store;
mod tasks;
#[cfg(feature = "postgres")]
mod transactional;

/// The `redis` crate, whose connections a [`RedisStore`] takes.
#[cfg(feature = "redis")]
pub use redis;
/// The `sqlx` crate, whose pool a [`PostgresStore`] takes.
#[cfg(feature = "postgres")]
pub use sqlx;

pub use self::body::Body;
pub use self::error::{IdempotencyError, KeyFault};
pub use self::layer::IdempotencyLayer;
pub use self::memory::MemoryStore;
#[cfg(feature = "postgres")]
pub use self::postgres::{PostgresStore, Tx};
#[cfg(feature = "redis")]
pub use self::redis_store::RedisStore;
pub use self::service::{IdempotencyService, ResponseFuture};
pub use self::store::{Put, Store, StoreError, StoreKey};
