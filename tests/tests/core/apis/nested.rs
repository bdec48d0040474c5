use api_error_catalog::Retry::*;
use api_error_catalog::{Issue, Issues};
use api_error_catalog_tests::apis::nested::NestedError::{self, *};

use super::*;

fn invalid() -> NestedError {
    ValidationError(Issues::from_iter([
        Issue::new("is too short").key("name"),
        Issue::new("start must precede end"),
        Issue::new("is reserved").key("name"),
    ]))
}

fn rows() -> Vec<Row<NestedError>> {
    vec![
        (InvalidArgument, 400, "INVALID_ARGUMENT", Never),
        (invalid(), 400, "VALIDATION_ERROR", Never),
        (Unauthenticated, 401, "UNAUTHENTICATED", Reauthenticate),
        (PermissionDenied, 403, "PERMISSION_DENIED", Never),
        (NotFound, 404, "NOT_FOUND", Never),
        (MethodNotAllowed, 405, "METHOD_NOT_ALLOWED", Never),
        (RateLimited(Some(seconds(30))), 429, "RATE_LIMITED", AfterDelay),
        (InternalError, 500, "INTERNAL_ERROR", Backoff),
        (UpstreamError { service: Some("search".into()) }, 502, "UPSTREAM_ERROR", Backoff),
    ]
}

#[test]
fn every_code_is_as_published() {
    check(&rows(), "/error/code");
    insta::assert_snapshot!("responses", responses(&rows()));
    insta::assert_snapshot!("table", NestedError::CATALOG.markdown_table());
}

#[test]
fn details_hold_a_list_of_messages_per_field() {
    assert_eq!(
        invalid().render().request_id("r1").to_json(),
        r#"{"error":{"code":"VALIDATION_ERROR","message":"The input is invalid.","details":{"name":["is too short","is reserved"],"non_field_errors":["start must precede end"]},"requestId":"r1"}}"#,
    );
}

#[test]
fn retry_after_is_in_the_details_exactly_when_it_is_a_header() {
    let body = |details: &str| {
        format!(
            r#"{{"error":{{"code":"RATE_LIMITED","message":"Too many requests.","details":{details}}}}}"#
        )
    };
    let with = RateLimited(Some(seconds(30))).to_response();
    assert_eq!(with.headers()["retry-after"], "30");
    assert_eq!(with.body(), &body(r#"{"retryAfter":30}"#));
    let without = RateLimited(None).to_response();
    assert_eq!(without.headers().get("retry-after"), None);
    assert_eq!(without.body(), &body("{}"));
}
