//! An outer error's text wraps an inner error, which knows the status.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde_json::json;

use crate::support::assert_same;

envelope! {
    struct Body { "message": message }
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum StoreError {
    #[error("no entry {0}")]
    #[api_error(status = 404)]
    NotFound(u32),
    #[error("wrong password")]
    #[api_error(status = 403)]
    WrongPassword,
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, envelope = Body, status = 400, message = display)]
enum Error {
    #[error("the paste is empty")]
    Empty,
    #[error("database error: {0}")]
    #[api_error(transparent, message = display, expose)]
    Store(#[from] StoreError),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::outer_text::Error
);

fn by_hand(error: &Error) -> Response {
    let status = match error {
        Error::Empty => StatusCode::BAD_REQUEST,
        Error::Store(StoreError::NotFound(_)) => StatusCode::NOT_FOUND,
        Error::Store(StoreError::WrongPassword) => StatusCode::FORBIDDEN,
    };
    (status, Json(json!({ "message": error.to_string() }))).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let stored = [StoreError::NotFound(7), StoreError::WrongPassword].map(Error::from);
    assert_same(by_hand, stored.into_iter().chain([Error::Empty])).await;
}
