//! From an error to its JSON and its response.

#[doc(hidden)]
mod bare;
#[doc(hidden)]
mod binding;
mod envelope_headers;
mod head;
mod render;
mod serialize;
mod view;

#[cfg(feature = "async-graphql")]
pub(crate) use bare::Bare;
pub(crate) use binding::Binding;
pub use render::Render;

pub(crate) mod hidden {
    pub use super::bare::Bare;
    pub use super::binding::Binding;
}
