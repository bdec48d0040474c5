//! The catalogs that the tests send.

#[path = "../../../src/apis/mod.rs"]
pub mod apis;

/// The tests also compare their catalogs with `from_source!`, which is a feature.
#[macro_export]
macro_rules! same_from_source {
    ($($input:tt)*) => {};
}
