//! The catalog of `manifest-format-2.json`, which has each member of that format.

#![expect(dead_code)]

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};
use schemars::JsonSchema;
use serde::Serialize;

envelope! {
    #[header("X-Code" = code)]
    #[header("X-Type" = tag("type") else "other")]
    #[status = 200]
    pub struct Shared {
        "code": code,
        "param"?: detail("param"),
        "link": docs_url,
        "rest": { ..messages_by_field("*"), ..details },
        "detail": issues { "at": [location, ..path], "of": error.code } else message,
        "extras": [retryable, retry_after_duration if retry_after, request_path if details],
    }

    #[header("X-Status" = status)]
    #[status = 202]
    #[content_type = "application/problem+json"]
    pub struct Own { "type": docs_url, "meta": { ..details_as_text } }
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Tree {
    #[schemars(length(max = 8))]
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f32>,
    #[schemars(range(min = 1, max = 9))]
    rank: u8,
    span: (i16, bool),
    extra: serde_json::Value,
    children: BTreeMap<String, Vec<Tree>>,
    colour: Colour,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Colour {
    Red,
    Mixed(#[schemars(extend("const" = 1))] u8),
}

#[derive(Debug, ApiErrorCatalog)]
pub enum Inner {
    #[api_error(status = 404, fallback)]
    NoVault,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Shared, docs_url = "https://example.com/{code}", retired("gone"))]
pub enum Stored {
    #[api_error(status = 404, fallback, code = "no shelf", envelope = envelope::Text)]
    NoShelf,
    #[api_error(status = 409, code = 7, shared_code, tags(type = "conflict"))]
    Taken(#[api_error(detail = "param")] String),
    #[api_error(status = 409, code = 7, shared_code, retry = after_delay, retry_after = 1)]
    Locked,
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues, #[api_error(detail = "tree")] Option<Box<Tree>>),
    #[deprecated]
    #[api_error(status = 429)]
    Slow(#[api_error(retry_after)] Option<Duration>),
    #[api_error(status = 502, envelope = Own)]
    Upstream(#[api_error(status)] u16, #[api_error(retry_after)] SystemTime),
    #[api_error(transparent)]
    Inner(Inner),
}
