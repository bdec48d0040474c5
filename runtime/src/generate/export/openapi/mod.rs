//! A catalog as OpenAPI 3.1.

mod body;
mod components;
mod details;
mod document;
mod headers;
mod keywords;
mod labels;
mod naming;
mod responses;
#[cfg(feature = "utoipa")]
pub(super) mod utoipa;
#[cfg(feature = "utoipa")]
mod utoipa_schema;

pub(super) use document::document;
