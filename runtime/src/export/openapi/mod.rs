//! A catalog as OpenAPI 3.1.

mod body;
mod components;
mod details;
mod document;
mod keywords;
mod naming;
mod responses;
mod sample;
#[cfg(feature = "utoipa")]
pub(super) mod utoipa;

pub(super) use document::document;
