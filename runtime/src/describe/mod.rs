//! What an envelope sends for a given error, and example responses.

pub(crate) mod example;
pub(crate) mod sending;
