//! The status comes from a value, such as an upstream's answer.

use api_error_catalog::{ApiErrorCatalog, Retry, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Body { "error": message, "status": status, "code": code }
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, envelope = Body, message = display)]
enum Error {
    #[error("the provider refused: {text}")]
    #[api_error(status = 502, expose)]
    Provider {
        text: String,
        #[api_error(status)]
        upstream: Option<StatusCode>,
    },
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::run_time_status::Error
);

fn by_hand(error @ Error::Provider { upstream, .. }: &Error) -> Response {
    #[derive(Serialize)]
    struct Wire {
        error: String,
        status: u16,
        code: &'static str,
    }
    let status = upstream.unwrap_or(StatusCode::BAD_GATEWAY);
    (status, Json(Wire { error: error.to_string(), status: status.as_u16(), code: "provider" }))
        .into_response()
}

fn refused(upstream: Option<StatusCode>) -> Error {
    Error::Provider { text: "no credit".into(), upstream }
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let statuses =
        [None, Some(StatusCode::PAYMENT_REQUIRED), Some(StatusCode::SERVICE_UNAVAILABLE)];
    assert_same(by_hand, statuses.map(refused)).await;
}

#[test]
fn the_entry_and_the_retry_class_stay_the_declared_ones() {
    let error = refused(Some(StatusCode::PAYMENT_REQUIRED));
    assert_eq!(error.status(), 402);
    assert_eq!(error.entry().status(), 502);
    assert_eq!(error.retry(), Retry::Backoff);
}
