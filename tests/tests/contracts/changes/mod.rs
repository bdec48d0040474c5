//! Which changes to a catalog break its clients.

mod codes;
mod fallbacks;
mod forms;
mod grpc;
mod insides;
mod notes;
mod renames;
mod sending;
mod support;
