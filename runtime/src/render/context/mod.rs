//! What the layers tell the code that renders an error on their thread.
//!
//! All of it is set only for the length of a synchronous call, such as one poll of a request's
//! future, so that it cannot outlive its request on a thread that serves many.

#[doc(hidden)]
mod request;
#[doc(hidden)]
pub(crate) mod watch;

pub(crate) use request::{RequestContext, with_only_path};
#[allow(unused_imports)]
pub(crate) use {request::request_path, watch::is_watched};

pub(crate) mod hidden {
    pub use super::request::RequestContext;
    pub use super::watch::{Observer, watched};
}
