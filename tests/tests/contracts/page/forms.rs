//! Errors whose values come at run time, and the forms of an envelope.

use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::body::{Body, to_bytes};
use axum::routing::get;
use http::{Request, StatusCode};
use tower::ServiceExt;

use super::reading::{Reading, assert_says};

envelope! {
    #[header("x-error-code" = code)]
    #[header("x-should-retry" = retryable)]
    #[header("x-wait" = retry_after_ms)]
    struct Rich {
        "type": tag("type") else "api_error",
        "param": detail("param"),
        "at"?: request_path,
        "detail": issues { "loc": [location, ..path], "msg": message, "of": error.code } else message,
        "extras": [
            { "kind": "info", "metadata": { ..details_as_text } },
            { "kind": "retry", "delay": retry_after_duration } if retry_after,
        ],
    }

    #[status = 200]
    struct AlwaysOk { "ok": false, "error": code }

    struct Raw(detail("body"));
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(envelope = Rich, message = display)]
#[expect(dead_code)]
pub enum Kind {
    #[error("no model is named {0}")]
    #[api_error(status = 404, code = "no model", tags(type = "invalid_request_error"))]
    NoModel(#[api_error(detail = "param", example = "mini")] String),

    #[error("the provider refused")]
    #[api_error(status = 502, expose)]
    Provider(#[api_error(status)] Option<StatusCode>),

    #[error("closed for now")]
    #[api_error(status = 429)]
    Closed(#[api_error(retry_after)] SystemTime),

    #[error("invalid")]
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
}

#[derive(Debug, ApiErrorCatalog)]
pub struct Timed {
    #[api_error(kind)]
    kind: Kind,
    /// How long the server worked.
    #[api_error(detail, example = 12)]
    took_ms: u64,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Rich)]
#[expect(dead_code)]
pub enum Everything {
    #[api_error(transparent)]
    Timed(Timed),
    #[api_error(status = 403, envelope = AlwaysOk)]
    NotInChannel,
    #[api_error(status = 410, envelope = envelope::Text, message = "It is <gone>.")]
    Gone,
    #[api_error(status = 400, envelope = Raw)]
    Upstream(#[api_error(detail = "body", example = {"why": "no"})] serde_json::Value),
}

api_error_catalog_tests::same_from_source!(
    "tests/contracts/main.rs",
    crate::page::forms::Kind,
    crate::page::forms::Timed
);

#[test]
fn a_page_with_every_form() {
    let page = Everything::CATALOG.markdown();
    let read = Reading::of_markdown(&page);
    assert_eq!((read.dead_links(), read.repeated_ids()), (vec![], vec![]));
    assert_eq!(read.target("#no%20model"), Some("‹h3›‹code›no model‹/code› (404)"));
    insta::assert_snapshot!(page);
}

#[test]
fn the_page_of_each_recipe_has_its_codes_and_no_dead_link() {
    use api_error_catalog_tests::recipes::*;

    for catalog in [
        azure::ApiError::CATALOG,
        fastapi::ApiError::CATALOG,
        google::ApiError::CATALOG,
        json_api::ApiError::CATALOG,
        json_rpc::ApiError::CATALOG,
        openai::ApiError::CATALOG,
        slack::ApiError::CATALOG,
        stripe::ApiError::CATALOG,
    ] {
        let read = Reading::of(&catalog.page().to_html());
        assert_eq!((read.dead_links(), read.repeated_ids()), (vec![], vec![]));
        assert!(
            catalog.entries().all(|entry| read.target(&format!("#{}", entry.code())).is_some())
        );
        assert_says(&read.text(), &["Branch on the error's code"]);
    }
}

#[test]
fn the_table_says_that_a_status_may_vary() {
    assert_says(&Kind::CATALOG.markdown_table(), &["| `provider` | 502 (may vary) |"]);
}

#[test]
fn a_page_promises_no_code_json_or_error_status_that_a_response_lacks() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Text)]
    #[expect(dead_code)]
    enum Plain {
        #[api_error(status = 429, message = "Not so \"fast\".")]
        Slow(#[api_error(retry_after)] Duration),
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = AlwaysOk)]
    enum Chat {}

    let plain = Plain::CATALOG.markdown();
    assert_says(
        &plain,
        &["Branch on the status", "```text\nNot so \"fast\".\n```", "The status says"],
    );
    assert!(!plain.to_lowercase().contains("json"));
    assert_says(&Chat::CATALOG.markdown(), &["answered with the status line 200"]);
}

#[tokio::test]
async fn a_page_that_a_handler_makes_holds_nothing_of_its_request() {
    let app = Router::new()
        .route("/errors", get(async || Everything::CATALOG.page().to_html()))
        .layer(ErrorLayer::<Everything>::new());
    let response = app.oneshot(Request::get("/errors").body(Body::empty()).unwrap()).await.unwrap();
    let served = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    assert_eq!(served, Everything::CATALOG.page().to_html());
}
