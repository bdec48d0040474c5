//! Most variants are a plain 500.

use std::{fmt, io, num};

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde_json::json;

use crate::support::assert_same;

envelope! {
    struct Body { "error": code }
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, envelope = Body, same_as = Internal, status = 400)]
enum Error {
    #[error("not found")]
    #[api_error(status = 404)]
    NotFound,
    /// Any other key makes a variant an error of its own, here with the enum's status.
    #[error("bad request")]
    #[api_error(code = "bad")]
    BadRequest,
    #[error("internal")]
    #[api_error(status = 500)]
    Internal,
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("cannot format")]
    Format(#[api_error(from)] fmt::Error),
    #[error("bad setting {name}")]
    #[api_error(log = warn)]
    Setting {
        name: &'static str,
        #[api_error(source)]
        cause: num::ParseIntError,
    },
    #[error("no worker")]
    NoWorker,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::mostly_internal::Error
);

fn by_hand(error: &Error) -> Response {
    let (status, code) = match error {
        Error::NotFound => (StatusCode::NOT_FOUND, "not_found"),
        Error::BadRequest => (StatusCode::BAD_REQUEST, "bad"),
        _ => (StatusCode::INTERNAL_SERVER_ERROR, "internal"),
    };
    (status, Json(json!({ "error": code }))).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let setting = Error::Setting { name: "port", cause: "x".parse::<u16>().unwrap_err() };
    let internal = [io::Error::other("disk").into(), fmt::Error.into(), setting, Error::NoWorker];
    assert_same(by_hand, internal.into_iter().chain([Error::NotFound, Error::BadRequest])).await;
    assert!(Error::CATALOG.entries().map(|entry| entry.code()).eq([
        "not_found",
        "bad",
        "internal"
    ]));
}
