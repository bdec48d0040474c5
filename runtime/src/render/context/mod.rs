//! The request's context: what the error layer tells the code that renders an error.
//!
//! `IntoResponse` and its like have no access to the request, so the context is a thread-local. It
//! is set only for the length of a synchronous call, such as one poll of the request's future, so
//! it cannot outlive its request on a thread that serves many.

#[doc(hidden)]
mod current;
#[doc(hidden)]
mod scope;

pub(crate) use current::{IdBuffer, Observer, RequestContext, with_current};
pub(crate) use scope::with_only_path;

pub(crate) mod hidden {
    pub use super::current::{Observer, OnPanic, RequestContext, watched};
    pub use super::scope::RequestScope;
}
