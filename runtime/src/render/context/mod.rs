//! What the layers tell the code that renders an error on their thread.
//!
//! All of it is set only for the length of a synchronous call, such as one poll of a request's
//! future, so that it cannot outlive its request on a thread that serves many.

#[doc(hidden)]
mod surroundings;
#[doc(hidden)]
pub(crate) mod watch;

pub(crate) use surroundings::Surroundings;
#[allow(unused_imports)]
pub(crate) use {surroundings::request_path, watch::is_watched};

pub(crate) mod hidden {
    pub use super::surroundings::Surroundings;
    pub use super::watch::{Watcher, watched};
}
