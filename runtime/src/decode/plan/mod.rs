//! A declaration, lowered to where each slot can be found. The decoders of all three languages
//! follow this plan, and none of them knows the forms of `envelope!`.
//!
//! For `{ "error": { "code": code }, ..details }`, the plan has one place, which holds the code at
//! the path `error.code`, and one open object, the root, whose other members are details.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod fork;
mod list;
mod lower;
mod model;
mod of_catalog;
mod possible_json;
#[cfg(test)]
mod tests;
mod value_shape;

#[cfg(feature = "export")]
pub(crate) use model::IssueList;
pub(crate) use model::{
    ByField, Fact, Fork, Holds, ListSelector, OpenObject, Place, Plan, Step, Test,
};
pub(crate) use of_catalog::Plans;
pub(crate) use possible_json::Kind;
