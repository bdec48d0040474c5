use api_error_catalog::Retry::*;
use api_error_catalog::{Issue, Issues};
use api_error_catalog_tests::apis::tagged::DeployError::*;
use api_error_catalog_tests::apis::tagged::TaggedError::{self, *};

use super::*;

fn invalid() -> TaggedError {
    let issues = ["is not supported", "is too long"].map(|text| Issue::new(text).key("currency"));
    ValidationError(Issues::from_iter(issues))
}

fn rows() -> Vec<Row<TaggedError>> {
    vec![
        (InvalidIdempotencyKey, 400, "invalid_idempotency_key", Never),
        (Unauthorized, 401, "unauthorized", AfterFix),
        (Forbidden, 403, "forbidden", Never),
        (NotFound, 404, "not_found", Never),
        (Conflict, 409, "conflict", Never),
        (IdempotencyKeyConflict, 409, "idempotency_key_conflict", Never),
        (IdempotencyKeyInProgress, 409, "idempotency_key_in_progress", AfterDelay),
        (invalid(), 422, "validation_error", AfterFix),
        (PeriodClosed { period: "2026-03".into() }, 422, "period_closed", AfterFix),
        (RateLimited { seconds: 12 }, 429, "rate_limited", AfterDelay),
        (ServerError, 500, "server_error", Backoff),
        (WorkflowCrashed, 500, "workflow_crashed", Backoff),
        (DeployFailed.into(), 422, "deploy_failed", Never),
        (DevDeployFailed.into(), 422, "dev_deploy_failed", Never),
        (RollbackFailed.into(), 422, "rollback_failed", Never),
        (PromoteFailed.into(), 422, "promote_failed", Never),
        (HookError { hook: "before_deploy".into() }.into(), 422, "hook_error", Never),
    ]
}

#[test]
fn every_code_is_as_published() {
    check(&rows(), "/code");
    insta::assert_snapshot!("responses", responses(&rows()));
    insta::assert_snapshot!("table", TaggedError::CATALOG.markdown_table());
}

#[test]
fn details_hold_one_message_per_field_and_are_left_out_when_empty() {
    assert_eq!(
        invalid().render().request_id("YWJjZA==").to_json(),
        r#"{"status":"error","code":"validation_error","message":"The payload is invalid.","request_id":"YWJjZA==","details":{"currency":"is not supported"}}"#,
    );
    assert_eq!(
        Forbidden.to_json(),
        r#"{"status":"error","code":"forbidden","message":"This is not allowed."}"#,
    );
}

#[test]
fn a_rate_limit_is_retried_after_its_header() {
    let error = RateLimited { seconds: 12 };
    assert_eq!(error.to_response().headers()["retry-after"], "12");
    assert_eq!(error.retry_decision(Attempt::new(1, &Method::POST)), Decision::Wait(seconds(12)));
}
