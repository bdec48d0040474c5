use api_error_catalog::Retry::*;
use api_error_catalog::{Issue, StatusCode};
use api_error_catalog_tests::apis::flat::FlatError::{self, *};

use super::*;

const SUCCESSOR: &str = r#"</v2/reports>; rel="successor-version""#;

fn invalid() -> FlatError {
    Validation(Issue::new("must not be empty").key("pages").index(2).key("title").into())
}

fn rows() -> Vec<Row<FlatError>> {
    vec![
        (invalid(), 400, "validation", Never),
        (Unauthenticated, 401, "unauthenticated", Reauthenticate),
        (Forbidden { scope: "reports:write".into() }, 403, "forbidden", Never),
        (NotFound, 404, "not_found", Never),
        (Conflict, 409, "conflict", Never),
        (IdempotencyMismatch, 409, "idempotency_mismatch", Never),
        (Gone { successor: SUCCESSOR.into() }, 410, "gone", Never),
        (Unprocessable, 422, "unprocessable", Never),
        (RateLimited(seconds(1)), 429, "rate_limited", AfterDelay),
        (Internal, 500, "internal", Backoff),
    ]
}

#[test]
fn every_code_is_as_published() {
    check(&rows(), "/error");
    insta::assert_snapshot!("responses", responses(&rows()));
    insta::assert_snapshot!("table", FlatError::CATALOG.markdown_table());
}

#[test]
fn only_validation_errors_have_issues() {
    assert_eq!(
        invalid().render().request_id("req_1").to_json(),
        r#"{"error":"validation","message":"The request is invalid.","issues":[{"path":["pages",2,"title"],"message":"must not be empty"}],"requestId":"req_1"}"#,
    );
    assert_eq!(NotFound.to_json(), r#"{"error":"not_found","message":"Nothing was found."}"#);
}

#[test]
fn the_scope_is_in_the_message_and_the_successor_in_a_header() {
    assert!(Forbidden { scope: "reports:write".into() }.message().contains("reports:write"));
    assert_eq!(Gone { successor: SUCCESSOR.into() }.to_response().headers()["link"], SUCCESSOR);
}

#[test]
fn any_server_error_is_internal() {
    for status in (500..600).map(|status| StatusCode::from_u16(status).unwrap()) {
        assert_eq!(FlatError::CATALOG.fallback_for(status).unwrap().code(), "internal");
    }
    assert_eq!(FlatError::from(std::io::Error::other("secret")).to_json(), Internal.to_json());
}

#[test]
fn five_attempts_back_off_from_200_ms_and_never_undercut_retry_after() {
    let exhausted = StopReason::AttemptsExhausted(5);
    assert_eq!(waits(&Internal), (vec![200, 400, 800, 1600], exhausted));
    assert_eq!(waits(&RateLimited(seconds(1))), (vec![1000, 1000, 1000, 1600], exhausted));
    assert_eq!(FlatError::CATALOG.retry_policy().cap(), seconds(30));
}

#[test]
fn a_fresh_token_is_tried_once() {
    assert_eq!(
        Unauthenticated.retry_decision(Attempt::new(2, &Method::GET).reauthenticated()),
        Decision::Stop(StopReason::AlreadyReauthenticated),
    );
}
