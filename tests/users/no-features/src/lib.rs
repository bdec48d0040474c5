//! The catalogs that the tests send.

#[path = "../../../src/apis/mod.rs"]
pub mod apis;
