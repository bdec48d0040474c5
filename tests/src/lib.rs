//! The catalogs that the tests and benchmarks share.

pub mod apis;
#[cfg(doctest)]
mod manual;
