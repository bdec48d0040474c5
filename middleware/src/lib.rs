//! The parts of api-error-catalog that need an async runtime.
//!
//! | Feature | Gives |
//! |---|---|
//! | `tower` (default) | `ErrorLayer` for axum, hyper and other tower servers |
//! | `actix` | `ErrorLayer` for actix-web |
//! | `idempotency` | `idempotency`: a retried write runs once |
//! | `redis` | A Redis store for idempotency keys |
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
