//! Errors follow their request: its envelope, its language, and its streams.

pub mod api;
mod envelopes;
mod isolation;
mod languages;
mod observing;
mod reporting;
mod view;
