//! Declare an API's errors in one enum, and get its JSON, statuses, docs and retry policy.
//!
//! ```
//! use api_error_catalog::ApiErrorCatalog;
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! enum ApiError {
//!     /// No order with this id is visible to the caller.
//!     #[api_error(status = 404, message = "Order {id} was not found.")]
//!     OrderNotFound {
//!         #[api_error(detail)]
//!         id: u64,
//!     },
//! }
//!
//! let error = ApiError::OrderNotFound { id: 7 };
//! assert_eq!(error.status(), 404);
//! assert_eq!(
//!     error.to_json(),
//!     r#"{"error":{"code":"order_not_found","message":"Order 7 was not found.","details":{"id":7}}}"#,
//! );
//! ```
//!
//! New here? The [tutorial](_manual::tutorial) builds a server in 20 minutes.
//!
//! | To | Start at |
//! |---|---|
//! | Declare errors as an enum or a struct, or one handler's set of them | [`derive@ApiErrorCatalog`] |
//! | Look up a key of `#[api_error(..)]` | The [attribute reference](_manual::attributes) |
//! | Send one | [`trait@ApiErrorCatalog`] |
//! | Choose or declare the wire format | [`mod@envelope`], [`envelope!`] |
//! | Report invalid fields | [`Issues`] |
//! | Read an error response | [`Received`] |
//! | Decide on a retry | [`Attempt`], [`RetryPolicy`] |
//! | List the codes | [`Catalog`] |
//! | Publish an "Errors" page | [`page`] |
//!
//! | Feature, none by default | Gives |
//! |---|---|
//! | `axum`, `actix` | The derive's key of that name, so that a handler can return the error |
//! | `tonic` | The key `tonic`, `Render::to_grpc` and `Received::from_grpc`: errors as gRPC statuses |
//! | `async-graphql` | `graphql`: a resolver's error with its code and details |
//! | `axum-rejections`, `serde_path_to_error`, `validator`, `garde` | [`Issues`] from their errors |
//! | `export` | `export`: OpenAPI, the manifest, modules for TypeScript and Python; the page as HTML |
//! | `from-source` | `export`, and `from_source!`, with which a build script writes the documents |
//! | `schemars` | `export`, with the schemas of details of your own types |
//! | `utoipa` | `export`, with errors as utoipa's responses |
//!
//! The error layer, idempotency keys and the retrying client are in `api-error-catalog-middleware`.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod adapters;
mod decode;
mod describe;
mod generate;
mod model;
mod render;
mod text;

// The tests package runs these pages' examples, as they need axum and the middleware.
#[cfg(all(doc, not(doctest)))]
#[cfg_attr(docsrs, doc(auto_cfg = false))]
#[path = "../docs/mod.rs"]
pub mod _manual;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "async-graphql")]
pub use adapters::graphql;
pub use api_error_catalog_derive::ApiErrorCatalog;
/// The `bytes` crate, whose `Bytes` is the body of a response.
pub use bytes;
/// The `http` crate, whose types appear in this crate's signatures.
pub use http;
#[doc(no_inline)]
pub use http::{Method, StatusCode};

pub use decode::public::*;
#[cfg(feature = "export")]
pub use generate::export;
pub use generate::page;
#[doc(inline)]
pub use model::catalog::{Catalog, Entry, Retry};
pub use model::detail::Details;
#[doc(inline)]
pub use model::issues::{Issue, Issues, Location};
pub use model::retry::{Attempt, Decision, Jitter, RetryPolicy, StopReason};
pub use model::{catalog, envelope, issues, success};
pub use render::error::ApiErrorCatalog;
pub use render::request_id::RequestId;
pub use render::response::Render;
