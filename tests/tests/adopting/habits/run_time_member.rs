//! Each error has a member that is known only at run time.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Body { "status": { "error": message }, ..details }
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display)]
enum StorageError {
    #[error("Not found: {0}")]
    #[api_error(status = 404)]
    NotFound(String),
    #[error("Storage is locked")]
    #[api_error(status = 403)]
    Locked,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Body)]
struct Timed(#[api_error(kind)] StorageError, #[api_error(detail = "time")] f64);

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::run_time_member::StorageError,
    crate::habits::run_time_member::Timed
);

fn by_hand(Timed(error, time): &Timed) -> Response {
    #[derive(Serialize)]
    #[serde(rename_all = "snake_case")]
    enum Status {
        Error(String),
    }
    #[derive(Serialize)]
    struct Wire {
        status: Status,
        time: f64,
    }
    let status = match error {
        StorageError::NotFound(_) => StatusCode::NOT_FOUND,
        StorageError::Locked => StatusCode::FORBIDDEN,
    };
    (status, Json(Wire { status: Status::Error(error.to_string()), time: *time })).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let errors = [
        Timed(StorageError::Locked, 0.25),
        Timed(StorageError::Locked, 1.5e-7),
        Timed(StorageError::NotFound("points".into()), 3.0),
    ];
    assert_same(by_hand, errors).await;
}
