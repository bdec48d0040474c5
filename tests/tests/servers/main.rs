//! The adapters, the error layer, validation and GraphQL, against real servers on loopback.

mod adapters;
mod bare_errors;
mod example;
mod graphql;
mod load;
mod logging;
mod presets;
mod request_ids;
mod support;
mod tower_service;
mod validation;
