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
//! | To | Start at |
//! |---|---|
//! | Declare errors | [`derive@ApiErrorCatalog`] |
//! | Send one | [`trait@ApiErrorCatalog`] |
//! | Choose or declare the JSON shape | [`mod@envelope`], [`envelope!`] |
//! | Report invalid fields | [`Issues`] |
//! | Read an error response | [`Received`] |
//! | Decide on a retry | [`Attempt`], [`RetryPolicy`] |
//! | List or document the codes | [`Catalog`] |

mod adapters;
mod body;
pub mod catalog;
#[doc(hidden)]
mod cause;
#[doc(hidden)]
mod check;
mod context;
mod decode;
mod detail;
pub mod envelope;
mod error;
mod example;
#[cfg(feature = "export")]
pub mod export;
pub mod issues;
mod json;
mod markdown;
pub mod page;
mod percent;
mod request_id;
mod response;
mod retry;
mod sending;
#[doc(hidden)]
mod set;
mod status;
pub mod success;
mod values;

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

#[doc(inline)]
pub use catalog::{Catalog, Entry, Retry};
pub use decode::public::*;
pub use error::ApiErrorCatalog;
#[doc(inline)]
pub use issues::{Issue, Issues, Location};
pub use request_id::RequestId;
pub use response::Render;
pub use retry::{Attempt, Decision, Jitter, RetryPolicy, StopReason};
