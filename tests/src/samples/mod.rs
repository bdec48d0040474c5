//! Two catalogs that use every feature, sent through every preset and some envelopes of a user's.

pub mod drawn;
pub mod forms;
pub mod hostile;
pub mod ordinary;

use api_error_catalog::bytes::Bytes;
use api_error_catalog::envelope::{Flagged, Flat, Minimal, Nested, Problem, Tagged};
use api_error_catalog::export::Responses;
use api_error_catalog::http::Response;
use api_error_catalog::{ApiErrorCatalog, Catalog, Entry, envelope};
use utoipa::IntoResponses;

use hostile::Hostile;
use ordinary::Ordinary;

envelope! {
    /// Each slot, in lists and under keys that are no identifiers.
    #[content_type = "application/vnd.api+json"]
    pub struct Listed {
        "errors": [{
            "status": status_string,
            "the \"code\"": code,
            "title": title,
            "</script>": message,
            "links"?: { "about"?: docs_url },
            "kind": tag("type"),
            "meta"?: { ..details },
        }],
        "fields": { ..messages_by_field("*") },
        "issues": issues { "source": { "pointer": pointer, "in": location }, "rule": code, "text": message },
        "wait": retry_after,
        "trace": request_id,
        "version": 1.5,
    }
}

/// A catalog, with real responses for each of its variants.
pub struct Suite {
    pub name: &'static str,
    pub catalog: &'static Catalog,
    /// Where the body has its code and its details, as JSON Pointers.
    pub code_at: &'static str,
    pub details_at: &'static str,
    pub responses: Vec<(&'static Entry, Response<Bytes>)>,
    /// What utoipa makes of it, by status.
    pub utoipa: serde_json::Value,
}

macro_rules! suites {
    ($($name:literal: $envelope:ident, $code_at:literal, $details_at:literal;)*) => {
        vec![$({
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(envelope = $envelope, docs_url = "https://example.com/errors#{code}")]
            #[api_error(backoff(max_attempts = 4, base_ms = 250, cap_ms = 2000))]
            enum Both {
                #[api_error(transparent)]
                Ordinary(Ordinary),
                #[api_error(transparent)]
                Hostile(Hostile),
            }

            let ordinary = ordinary::samples().into_iter().map(Both::Ordinary);
            let errors: Vec<_> = ordinary.chain(hostile::samples().into_iter().map(Both::Hostile)).collect();
            Suite {
                name: $name,
                catalog: Both::CATALOG,
                code_at: $code_at,
                details_at: $details_at,
                responses: errors.iter().flat_map(with_and_without_id).collect(),
                utoipa: serde_json::to_value(Responses::<Both>::responses()).unwrap(),
            }
        }),*]
    };
}

pub fn suites() -> Vec<Suite> {
    suites! {
        "nested": Nested, "/error/code", "/error/details";
        "flat": Flat, "/error", "/details";
        "tagged": Tagged, "/code", "/details";
        "minimal": Minimal, "/error", "";
        "flagged": Flagged, "/code", "/meta";
        "problem": Problem, "/code", "";
        "listed": Listed, "/errors/0/the \"code\"", "/errors/0/meta";
    }
}

/// The catalogs of real APIs.
pub fn apis() -> [(&'static str, &'static Catalog); 7] {
    use crate::apis::*;
    [
        ("flat", flat::FlatError::CATALOG),
        ("tagged", tagged::TaggedError::CATALOG),
        ("minimal", minimal::MinimalError::CATALOG),
        ("flagged", flagged::FlaggedError::CATALOG),
        ("nested", nested::NestedError::CATALOG),
        ("matrix", matrix::MatrixError::CATALOG),
        ("payments", payments::PaymentsError::CATALOG),
    ]
}

fn with_and_without_id(error: &impl ApiErrorCatalog) -> [(&'static Entry, Response<Bytes>); 2] {
    let responses = [error.to_response(), error.render().request_id("req_1").to_response()];
    responses.map(|response| (error.entry(), response))
}
