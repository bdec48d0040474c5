//! The same errors over gRPC.

mod calls;
mod decoding;
mod python;
mod service;
mod size;
mod statuses;
