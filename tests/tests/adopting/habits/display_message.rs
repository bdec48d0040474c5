//! The `Display` text is the public message, with conditions and joins in it.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Body { "error": message, "error_type": code }
}

const MAX_TOKENS: usize = 4096;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, envelope = Body, message = display)]
enum Error {
    #[error("the prompt is empty")]
    #[api_error(status = 422)]
    Empty,
    #[error("{0} tokens are more than {max}", max = MAX_TOKENS)]
    #[api_error(status = 422)]
    TooLong(usize),
    #[error("unknown field{}: {}", if .names.len() == 1 { "" } else { "s" }, .names.join(", "))]
    #[api_error(status = 400)]
    Unknown { names: Vec<String> },
    #[error(transparent)]
    #[api_error(status = 400)]
    Number(#[from] std::num::ParseIntError),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::display_message::Error
);

fn by_hand(error: &Error) -> Response {
    #[derive(Serialize)]
    struct Wire {
        error: String,
        error_type: &'static str,
    }
    let (status, error_type) = match error {
        Error::Empty => (StatusCode::UNPROCESSABLE_ENTITY, "empty"),
        Error::TooLong(_) => (StatusCode::UNPROCESSABLE_ENTITY, "too_long"),
        Error::Unknown { .. } => (StatusCode::BAD_REQUEST, "unknown"),
        Error::Number(_) => (StatusCode::BAD_REQUEST, "number"),
    };
    (status, Json(Wire { error: error.to_string(), error_type })).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let errors = [
        Error::Empty,
        Error::TooLong(5000),
        Error::TooLong(9000),
        Error::Unknown { names: vec!["\"top_q\"".into()] },
        Error::Unknown { names: vec!["a".into(), "b".into()] },
        "x".parse::<u8>().unwrap_err().into(),
        "".parse::<u8>().unwrap_err().into(),
    ];
    assert_same(by_hand, errors).await;
}

#[test]
fn the_docs_have_the_template() {
    let messages: Vec<_> = Error::CATALOG.entries().map(|entry| entry.message()).collect();
    assert_eq!(
        messages,
        [
            "the prompt is empty",
            "{0} tokens are more than {max}",
            "unknown field…: …",
            "Bad Request"
        ]
    );
}
