//! What the tests and benchmarks share.

pub mod apis;
pub mod from_source;
pub mod large;
pub mod loopback;
#[cfg(doctest)]
mod manual;
pub mod peak_memory;
#[cfg(unix)]
pub mod postgres_server;
pub mod project;
pub mod recipes;
pub mod redis_server;
pub mod samples;
#[cfg(unix)]
pub mod signal;
