//! What the macros declare and an error holds, the writer of bodies, and the checks that run in
//! constant evaluation.

pub(crate) mod body;
pub mod catalog;
#[doc(hidden)]
pub(crate) mod check;
pub(crate) mod detail;
pub mod envelope;
#[doc(hidden)]
pub(crate) mod grpc;
pub mod issues;
pub(crate) mod platform;
pub(crate) mod retry;
pub(crate) mod status;
pub mod success;
pub(crate) mod values;
