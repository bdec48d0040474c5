//! The same errors in each preset, with the body that each must have.

use std::io;

use api_error_catalog::{ApiErrorCatalog, envelope};
use serde_json::{Value, json};

use super::SECRET;

pub trait Api:
    ApiErrorCatalog
    + axum::response::IntoResponse
    + actix_web::ResponseError
    + From<QueryFailed>
    + Send
    + 'static
{
    fn order_not_found(id: u64) -> Self;
}

pub trait InPreset: Api {
    const CONTENT_TYPE: &str = "application/json";

    fn body(expected: &Expected<'_>) -> Value;
}

/// An error without details.
pub struct Expected<'a> {
    pub status: u16,
    pub code: &'a str,
    pub message: &'a str,
    pub id: &'a str,
}

#[derive(Debug, thiserror::Error)]
#[error("the query failed")]
pub struct QueryFailed(#[source] io::Error);

pub fn query() -> Result<String, QueryFailed> {
    Err(QueryFailed(io::Error::other(SECRET)))
}

macro_rules! api {
    ($name:ident, $envelope:ident, $($content_type:literal,)? |$e:ident| $body:tt) => {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(axum, actix, envelope = envelope::$envelope)]
        pub enum $name {
            #[api_error(status = 401, message = "Sign in.", fallback)]
            #[api_error(headers("WWW-Authenticate" = "Bearer"))]
            Unauthenticated,
            #[api_error(status = 404, message = "Order {0} was not found.")]
            OrderNotFound(u64),
            #[api_error(status = 404, message = "Nothing is here.", fallback)]
            NoRoute,
            #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
            Internal,
            #[api_error(same_as = Internal)]
            Database(#[api_error(from)] QueryFailed),
        }

        impl Api for $name {
            fn order_not_found(id: u64) -> Self {
                Self::OrderNotFound(id)
            }
        }

        impl InPreset for $name {
            $(const CONTENT_TYPE: &str = $content_type;)?

            fn body($e: &Expected<'_>) -> Value {
                json!($body)
            }
        }
    };
}

api!(NestedApi, Nested, |e| {
    "error": { "code": e.code, "message": e.message, "details": {}, "requestId": e.id }
});
api!(FlatApi, Flat, |e| { "error": e.code, "message": e.message, "requestId": e.id });
api!(TaggedApi, Tagged, |e| {
    "status": "error", "code": e.code, "message": e.message, "request_id": e.id
});
api!(MinimalApi, Minimal, |e| { "error": e.code });
api!(FlaggedApi, Flagged, |e| {
    "success": false, "status": e.status, "code": e.code, "message": e.message, "meta": {}
});
api!(ProblemApi, Problem, "application/problem+json", |e| {
    "title": http::StatusCode::from_u16(e.status).unwrap().canonical_reason(),
    "status": e.status, "detail": e.message, "code": e.code, "requestId": e.id
});
