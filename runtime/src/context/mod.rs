//! What the layers tell the code that renders an error on their thread.

#[doc(hidden)]
pub(crate) mod watch;

pub(crate) mod hidden {
    pub use super::watch::watched;
}
