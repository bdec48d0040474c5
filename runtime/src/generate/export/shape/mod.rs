//! The JSON that a detail can be, without its wording: to record, to compare and to check against.

mod admits;
mod build;
mod compare;
mod integers;
mod model;
mod variants;

pub(super) use admits::Verdict;
pub(super) use build::{Shapes, may_be_none};
pub(super) use compare::{Difference, Kind};
pub(super) use model::{Object, Shape, Shaped};
