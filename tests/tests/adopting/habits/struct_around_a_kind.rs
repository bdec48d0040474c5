//! A struct holds a kind, a message, a cause and where it was made.

use std::error::Error as _;
use std::panic::Location;

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Body { "message": message, "code": code, "type": tag("type"), "link": docs_url }
}

#[derive(Debug, Clone, Copy, ApiErrorCatalog)]
#[api_error(envelope = Body, docs_url = "https://example.com/e#{code}", tags(type = "request"))]
enum Code {
    #[api_error(status = 400)]
    BadFilter,
    #[api_error(status = 404, message = "No such shelf.")]
    NoShelf,
    #[api_error(status = 500, tags(type = "system"))]
    Internal,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum)]
struct Error {
    #[api_error(kind)]
    code: Code,
    #[api_error(message)]
    text: Option<String>,
    #[api_error(source)]
    cause: Option<anyhow::Error>,
    #[expect(dead_code)]
    caller: &'static Location<'static>,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::struct_around_a_kind::Code,
    crate::habits::struct_around_a_kind::Error
);

#[track_caller]
fn error(code: Code, text: Option<&str>, cause: Option<anyhow::Error>) -> Error {
    Error { code, text: text.map(str::to_owned), cause, caller: Location::caller() }
}

fn by_hand(error: &Error) -> Response {
    #[derive(Serialize)]
    struct Wire<'a> {
        message: &'a str,
        code: &'a str,
        r#type: &'a str,
        link: String,
    }
    let (status, code, r#type, default) = match error.code {
        Code::BadFilter => (StatusCode::BAD_REQUEST, "bad_filter", "request", "Bad Request"),
        Code::NoShelf => (StatusCode::NOT_FOUND, "no_shelf", "request", "No such shelf."),
        Code::Internal => {
            (StatusCode::INTERNAL_SERVER_ERROR, "internal", "system", "Internal Server Error")
        }
    };
    let message = error.text.as_deref().unwrap_or(default);
    let link = format!("https://example.com/e#{code}");
    (status, Json(Wire { message, code, r#type, link })).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let errors = [
        error(Code::NoShelf, None, None),
        error(Code::NoShelf, Some("Shelf \"7\" is gone."), None),
        error(Code::NoShelf, None, None),
        error(Code::BadFilter, Some("`a >` ends early\n"), None),
        error(Code::Internal, None, Some(anyhow::anyhow!("disk full"))),
    ];
    assert_same(by_hand, errors).await;
}

#[test]
fn the_cause_is_its_source() {
    let failed = error(Code::Internal, None, Some(anyhow::anyhow!("disk full")));
    assert_eq!(failed.source().unwrap().to_string(), "disk full");
    assert!(error(Code::Internal, None, None).source().is_none());
}
