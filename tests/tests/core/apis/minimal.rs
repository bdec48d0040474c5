use api_error_catalog::Retry::*;
use api_error_catalog::{Issue, Issues, StatusCode};
use api_error_catalog_tests::apis::minimal::MinimalError::{self, *};

use super::*;

fn invalid() -> MinimalError {
    Validation(Issues::from_iter(["name", "age"].map(|key| Issue::new("is missing").key(key))))
}

fn lacks_scope() -> MinimalError {
    InsufficientScope { required: "reports:write".into(), present: vec!["reports:read".into()] }
}

fn rows() -> Vec<Row<MinimalError>> {
    vec![
        (EmptyBody, 400, "empty_body", Never),
        (BodyTooLarge { max_bytes: 4096 }, 400, "body_too_large", Never),
        (BodyOverServerLimit, 413, "body_too_large", Never),
        (invalid(), 400, "validation", Never),
        (Unauthorized, 401, "unauthorized", Reauthenticate),
        (lacks_scope(), 403, "insufficient_scope", Never),
        (UserNotFound, 404, "user_not_found", Never),
        (TeamNotFound, 404, "team_not_found", Never),
        (AssignmentNotFound, 404, "assignment_not_found", Never),
        (RateLimited(seconds(7)), 429, "rate_limited", AfterDelay),
    ]
}

#[test]
fn every_code_is_as_published() {
    check(&rows(), "/error");
    insta::assert_snapshot!("responses", responses(&rows()));
    insta::assert_snapshot!("table", MinimalError::CATALOG.markdown_table());
}

#[test]
fn details_stand_beside_the_code_without_message_or_request_id() {
    assert_eq!(
        lacks_scope().render().request_id("r1").to_json(),
        r#"{"error":"insufficient_scope","required":"reports:write","present":["reports:read"]}"#,
    );
    assert_eq!(
        BodyTooLarge { max_bytes: 4096 }.to_json(),
        r#"{"error":"body_too_large","maxBytes":4096}"#,
    );
    assert_eq!(BodyOverServerLimit.to_json(), r#"{"error":"body_too_large"}"#);
}

#[test]
fn only_the_first_issue_is_reported() {
    assert_eq!(
        invalid().to_json(),
        r#"{"error":"validation","field":"name","message":"is missing"}"#,
    );
}

#[test]
fn server_errors_are_retried_with_backoff() {
    let entry = MinimalError::CATALOG.fallback_for(StatusCode::SERVICE_UNAVAILABLE).unwrap();
    assert_eq!(entry.retry(), Backoff);
}
