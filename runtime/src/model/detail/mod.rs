//! The fields that are sent to clients, and their JSON types.

mod details;
mod field;
mod json_type;
#[doc(hidden)]
pub(crate) mod probe;

pub use details::Details;
pub use field::Detail;
pub use json_type::DetailType;
pub(crate) use json_type::Domain;

pub(crate) mod hidden {
    pub use super::probe::{Opaque, Probe, ProbeFallback};
}
