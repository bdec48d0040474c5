//! The catalogs that all tests share.

use api_error_catalog_tests::{apis, recipes, same_from_source, samples};

same_from_source!(
    "src/lib.rs",
    apis::flagged::FlaggedError,
    apis::flat::FlatError,
    apis::matrix::MatrixError,
    apis::minimal::MinimalError,
    apis::nested::NestedError,
    apis::payments::PaymentsError,
    apis::tagged::TaggedError,
    recipes::azure::ApiError,
    recipes::fastapi::ApiError,
    recipes::google::ApiError,
    recipes::json_api::ApiError,
    recipes::openai::ApiError,
    recipes::slack::ApiError,
    recipes::stripe::ApiError,
    samples::forms::Plain,
    samples::forms::Mixed,
    samples::forms::Linked,
    samples::hostile::Hostile,
);
