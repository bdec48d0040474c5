//! What the tests and benchmarks share.

pub mod apis;
#[cfg(doctest)]
mod manual;
pub mod redis_server;
pub mod samples;
