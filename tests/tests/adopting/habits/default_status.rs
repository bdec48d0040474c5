//! Nearly all variants have one status.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Body { "error": code }
}

#[derive(Debug, Serialize, ApiErrorCatalog)]
#[serde(tag = "error", rename_all = "snake_case")]
#[api_error(axum, status = 400, envelope = Body, serialize = false)]
enum Error {
    TitleTooLong,
    BannedFromGroup,
    #[serde(rename = "no access")]
    #[api_error(code = "no access")]
    NoAccess,
    #[api_error(status = 404)]
    NotFound,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::default_status::Error
);

fn by_hand(error: &Error) -> Response {
    let status = match error {
        Error::NotFound => StatusCode::NOT_FOUND,
        _ => StatusCode::BAD_REQUEST,
    };
    (status, Json(error)).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    assert_same(
        by_hand,
        [Error::TitleTooLong, Error::BannedFromGroup, Error::NoAccess, Error::NotFound],
    )
    .await;
}
