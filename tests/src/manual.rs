//! Runs the examples of the README and the manual as doctests.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/adopting.md")]
mod adopting {}

#[doc = include_str!("../../docs/error-sets.md")]
mod error_sets {}

#[doc = include_str!("../../docs/attributes.md")]
mod attributes {}

#[doc = include_str!("../../docs/envelopes.md")]
mod envelopes {}

#[doc = include_str!("../../docs/envelope-syntax.md")]
mod envelope_syntax {}

#[doc = include_str!("../../docs/other-errors.md")]
mod other_errors {}

#[doc = include_str!("../../docs/testing.md")]
mod testing {}

#[doc = include_str!("../../docs/comparison.md")]
mod comparison {}

#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}

#[doc = include_str!("../../docs/retrying.md")]
mod retrying {}

#[doc = include_str!("../../docs/servers.md")]
mod servers {}

#[doc = include_str!("../../docs/monitoring.md")]
mod monitoring {}

#[doc = include_str!("../../docs/another-envelope.md")]
mod another_envelope {}

#[doc = include_str!("../../docs/languages.md")]
mod languages {}

#[doc = include_str!("../../docs/streams.md")]
mod streams {}

#[doc = include_str!("../../docs/grpc.md")]
mod grpc {}

#[doc = include_str!("../../docs/validation.md")]
mod validation {}

#[doc = include_str!("../../docs/graphql.md")]
mod graphql {}

#[doc = include_str!("../../docs/reference-page.md")]
mod reference_page {}

#[doc = include_str!("../../docs/manifest.md")]
mod manifest {}

#[doc = include_str!("../../docs/exports.md")]
mod exports {}

#[doc = include_str!("../../docs/decoding.md")]
mod decoding {}

#[doc = include_str!("../../docs/clients.md")]
mod clients {}

#[doc = include_str!("../../docs/client-modules.md")]
mod client_modules {}

#[doc = include_str!("../../docs/idempotency.md")]
mod idempotency {}

#[doc = include_str!("../../docs/idempotency-stores.md")]
mod idempotency_stores {}

#[doc = include_str!("../../docs/transactions.md")]
mod transactions {}

#[doc = include_str!("../../docs/platforms.md")]
mod platforms {}
