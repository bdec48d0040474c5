//! From an error to its JSON and its response.

#[doc(hidden)]
mod bare;
mod envelope_headers;
mod head;
mod render;
mod serialize;

#[cfg(feature = "async-graphql")]
pub(crate) use bare::Bare;
pub use render::Render;

pub(crate) mod hidden {
    pub use super::bare::Bare;
}
