//! From an error to its response: the trait, the request's context, and the cause for the log.

#[doc(hidden)]
pub(crate) mod cause;
pub(crate) mod context;
pub(crate) mod error;
#[doc(hidden)]
pub(crate) mod event;
pub(crate) mod request_id;
pub(crate) mod response;
#[doc(hidden)]
pub(crate) mod set;
