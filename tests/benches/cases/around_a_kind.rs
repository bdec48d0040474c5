//! A struct that adds a message and a detail to its kind, beside its hand-written twin.

use api_error_catalog::ApiErrorCatalog;
use axum::Json;
use axum::response::{IntoResponse as _, Response};
use divan::Bencher;
use http::StatusCode;
use serde::Serialize;

use super::{measure, ours, peers};

#[derive(Debug, Clone, Copy, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Code {
    BadFilter,
    #[api_error(status = 404)]
    NoShelf,
}

#[derive(Debug, ApiErrorCatalog)]
struct Error {
    #[api_error(kind)]
    code: Code,
    #[api_error(message)]
    text: Option<String>,
    #[api_error(source)]
    cause: Option<std::io::Error>,
    #[api_error(detail)]
    took_ms: u64,
}

fn error(code: Code) -> Error {
    let text = Some("The shelf north-harbour was not found.".to_owned());
    Error { code, text, cause: None, took_ms: 12 }
}

#[derive(Serialize)]
struct Body<'a> {
    error: Inner<'a>,
}

#[derive(Serialize)]
struct Inner<'a> {
    code: &'a str,
    message: &'a str,
    details: Details,
}

#[derive(Serialize)]
struct Details {
    took_ms: u64,
}

fn parts(error: &Error) -> (StatusCode, Body<'_>) {
    let (status, code, phrase) = match error.code {
        Code::BadFilter => (StatusCode::BAD_REQUEST, "bad_filter", "Bad Request"),
        Code::NoShelf => (StatusCode::NOT_FOUND, "no_shelf", "Not Found"),
    };
    let (message, details) =
        (error.text.as_deref().unwrap_or(phrase), Details { took_ms: error.took_ms });
    (status, Body { error: Inner { code, message, details } })
}

/// As servers write it.
fn with_axum_json(error: &Error, _request_id: Option<&str>) -> Response {
    let (status, body) = parts(error);
    (status, Json(body)).into_response()
}

fn by_hand(error: &Error, _request_id: Option<&str>) -> Response {
    let ((status, body), mut bytes) = (parts(error), Vec::with_capacity(192));
    serde_json::to_writer(&mut bytes, &body).unwrap();
    peers::json_response(status, bytes)
}

#[divan::bench(sample_count = 300, sample_size = 1000)]
fn ours_nested(bencher: Bencher) {
    let sizes = |respond: fn(&Error, Option<&str>) -> Response| {
        [Code::BadFilter, Code::NoShelf]
            .map(|code| http_body::Body::size_hint(respond(&error(code), None).body()).exact())
    };
    assert_eq!(sizes(ours::respond), sizes(by_hand));
    measure(bencher, error(Code::NoShelf), None, ours::respond);
}

#[divan::bench(sample_count = 300, sample_size = 1000)]
fn hand_written(bencher: Bencher) {
    measure(bencher, error(Code::NoShelf), None, by_hand);
}

#[divan::bench(sample_count = 300, sample_size = 1000)]
fn axum_json(bencher: Bencher) {
    measure(bencher, error(Code::NoShelf), None, with_axum_json);
}
