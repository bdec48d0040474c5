//! The JSON that a detail can be, without its wording: to record, to compare and to check against.

mod admits;
mod build;
mod compare;
mod fields;
mod integers;
mod model;
mod variants;

pub(super) use admits::Verdict;
pub(super) use build::Shapes;
pub(in crate::generate) use build::may_be_none;
pub(super) use compare::{Difference, Kind};
pub(in crate::generate) use fields::fields_of;
pub(super) use model::{Object, Shape, Shaped};
