//! Integrations with other crates, a feature each.

#[cfg(feature = "actix")]
#[doc(hidden)]
pub mod actix;
#[cfg(feature = "axum")]
#[doc(hidden)]
pub mod axum;
#[cfg(feature = "axum-rejections")]
mod axum_rejections;
mod disabled;
#[cfg(feature = "garde")]
mod garde;
#[cfg(feature = "async-graphql")]
pub mod graphql;
#[cfg(feature = "async-graphql")]
mod graphql_cursors;
#[cfg(feature = "tonic")]
#[doc(hidden)]
pub mod grpc;
#[cfg(feature = "serde_path_to_error")]
mod parse_json;
#[doc(hidden)]
mod rejection_text;
#[doc(hidden)]
mod request_path;
#[cfg(feature = "serde_path_to_error")]
mod serde_path;
mod serde_words;
#[cfg(feature = "validator")]
mod validator;

pub(crate) mod hidden {
    #[cfg(feature = "actix")]
    pub use super::actix;
    #[cfg(feature = "axum")]
    pub use super::axum;
    #[cfg(feature = "tonic")]
    pub use super::grpc;
    pub use super::rejection_text::{client_message, is_rejection};
    pub use super::request_path::{is_inside_route, sent_path, wants_path};
    pub use crate::{__impl_actix as impl_actix, __impl_axum as impl_axum};
    pub use crate::{
        __impl_actix_for_set as impl_actix_for_set, __impl_axum_for_set as impl_axum_for_set,
    };
    pub use crate::{__impl_tonic as impl_tonic, __impl_tonic_for_set as impl_tonic_for_set};
}
