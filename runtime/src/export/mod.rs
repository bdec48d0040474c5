//! Contracts generated from a catalog.

pub(crate) mod hidden {}
