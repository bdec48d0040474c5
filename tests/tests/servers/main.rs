//! The adapters, the error layer, validation and GraphQL, against real servers on loopback.

mod adapters;
mod bare_errors;
mod bounds;
mod context;
mod cursors;
mod forms;
mod graphql;
mod graphql_keys;
mod grpc;
mod hook;
mod levels;
mod load;
mod logging;
mod misfits;
mod opentelemetry;
mod paths;
mod presets;
mod request_ids;
mod sentry;
mod stacks;
mod support;
mod tower_service;
mod validation;
mod vendor_sdks;
mod wording;
