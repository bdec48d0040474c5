//! The adapters, the error layer, validation and GraphQL, against real servers on loopback.

mod adapters;
mod bare_errors;
mod bounds;
mod cursors;
mod example;
mod graphql;
mod hook;
mod load;
mod logging;
mod paths;
mod presets;
mod request_ids;
mod sentry;
mod stacks;
mod support;
mod tower_service;
mod validation;
mod wording;
