//! The same errors without this crate. Issues have the `Flagged` shape, and the rest `Nested`.

use std::borrow::Cow;

use api_error::ApiError;
use api_error::axum::default_error_responder;
use axum::Json;
use axum::response::{IntoResponse as _, Response};
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode};
use serde::Serialize;
use serde_json::json;

use super::{ORDER, SHOP, ten_issues};

#[derive(Debug, thiserror::Error, ApiError)]
pub enum Error {
    #[error("Sign in to continue.")]
    #[api_error(status_code = 401, message = "Sign in to continue.")]
    Unauthenticated,
    #[error("Order {id} was not found in the shop {shop}.")]
    #[api_error(status_code = 404, message = "Order {id} was not found in the shop {shop}.")]
    OrderNotFound { id: u64, shop: String },
    #[error("The input is invalid.")]
    #[api_error(status_code = 400, message = "The input is invalid.")]
    Validation(Vec<Issue>),
}

#[derive(Debug, Serialize)]
pub struct Issue {
    field: String,
    error: &'static str,
    location: &'static str,
}

impl Error {
    pub fn unit() -> Self {
        Self::Unauthenticated
    }

    pub fn message() -> Self {
        Self::OrderNotFound { id: ORDER, shop: SHOP.into() }
    }

    pub fn issues() -> Self {
        let issue = |(field, error)| Issue { field, error, location: "body" };
        Self::Validation(ten_issues().map(issue).collect())
    }

    fn code(&self) -> &'static str {
        match self {
            Self::Unauthenticated => "unauthenticated",
            Self::OrderNotFound { .. } => "order_not_found",
            Self::Validation(_) => "validation_error",
        }
    }
}

/// Its body is `{"message":…}` alone.
pub fn api_error(error: &Error, _request_id: Option<&str>) -> Response {
    default_error_responder(error)
}

#[derive(Serialize)]
struct Nested<'a> {
    error: Inner<'a>,
}

#[derive(Serialize)]
struct Inner<'a> {
    code: &'static str,
    message: Cow<'a, str>,
    details: Details,
    #[serde(rename = "requestId", skip_serializing_if = "Option::is_none")]
    request_id: Option<&'a str>,
}

#[derive(Serialize)]
struct Details {}

#[derive(Serialize)]
struct Flagged<'a> {
    success: bool,
    status: u16,
    code: &'static str,
    message: Cow<'a, str>,
    meta: Meta<'a>,
    #[serde(rename = "requestId", skip_serializing_if = "Option::is_none")]
    request_id: Option<&'a str>,
}

#[derive(Serialize)]
struct Meta<'a> {
    errors: &'a [Issue],
}

pub fn hand_written(error: &Error, request_id: Option<&str>) -> Response {
    let (code, message, status) = (error.code(), error.message(), error.status_code());
    let mut body;
    if let Error::Validation(errors) = error {
        body = Vec::with_capacity(192 + 96 * errors.len());
        let (status, meta) = (status.as_u16(), Meta { errors });
        let flagged = Flagged { success: false, status, code, message, meta, request_id };
        serde_json::to_writer(&mut body, &flagged).unwrap();
    } else {
        body = Vec::with_capacity(192);
        let error = Inner { code, message, details: Details {}, request_id };
        serde_json::to_writer(&mut body, &Nested { error }).unwrap();
    }
    json_response(status, body)
}

pub fn json_response(status: StatusCode, body: Vec<u8>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    response
        .headers_mut()
        .insert(CONTENT_TYPE, const { HeaderValue::from_static("application/json") });
    response
}

pub fn json_macro(error: &Error, request_id: Option<&str>) -> Response {
    let (code, message, status) = (error.code(), error.to_string(), error.status_code());
    let body = match (error, request_id) {
        (Error::Validation(errors), _) => {
            let mut body = json!({
                "success": false, "status": status.as_u16(), "code": code, "message": message,
                "meta": { "errors": errors },
            });
            if let Some(id) = request_id {
                body["requestId"] = id.into();
            }
            body
        }
        (_, None) => json!({ "error": { "code": code, "message": message, "details": {} } }),
        (_, Some(id)) => {
            json!({ "error": { "code": code, "message": message, "details": {}, "requestId": id } })
        }
    };
    (status, Json(body)).into_response()
}
