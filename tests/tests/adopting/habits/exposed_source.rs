//! A 500 sends its source's text, on purpose.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde_json::json;

use crate::support::assert_same;

envelope! {
    struct Body { "error": message }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Body, status = 500, expose)]
enum Error {
    #[api_error(message = "I/O failed: {0}")]
    Io(#[api_error(from)] std::io::Error),
    Other(#[api_error(from, message)] anyhow::Error),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::exposed_source::Error
);

fn by_hand(error: &Error) -> Response {
    let text = match error {
        Error::Io(source) => format!("I/O failed: {source}"),
        Error::Other(source) => source.to_string(),
    };
    (StatusCode::INTERNAL_SERVER_ERROR, Json(json!({ "error": text }))).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let errors: [Error; 2] = [
        std::io::Error::other("disk full").into(),
        anyhow::anyhow!("no shard").context("loading").into(),
    ];
    assert_same(by_hand, errors).await;
}
