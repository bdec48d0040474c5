//! A declaration, lowered to where each slot can be found. The decoders of all three languages
//! follow this plan, and none of them knows the forms of `envelope!`.

mod fork;
mod list;
mod lower;
mod model;
mod of_catalog;
mod shape;
mod written;

#[cfg(feature = "export")]
pub(crate) use model::IssueList;
pub(crate) use model::{
    ByField, Fact, Fork, Holds, ListSelector, OpenObject, Place, Plan, Step, Test,
};
pub(crate) use of_catalog::Plans;
pub(crate) use shape::Kind;
