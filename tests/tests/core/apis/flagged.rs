use api_error_catalog::Retry::*;
use api_error_catalog::{Issue, Issues, Location};
use api_error_catalog_tests::apis::flagged::FlaggedError::{self, *};
use api_error_catalog_tests::apis::flagged::POLICY;

use super::*;

fn invalid() -> FlaggedError {
    ValidationError(Issues::from_iter([
        Issue::new("is taken").key("slug"),
        Issue::new("is no number").key("page").location(Location::Query),
        Issue::new("is no UUID").key("id").location(Location::Params),
    ]))
}

fn rows() -> Vec<Row<FlaggedError>> {
    let lacks_scopes = ApiKeyMissingScopes { missing: vec!["files:write".into()] };
    vec![
        (invalid(), 400, "VALIDATION_ERROR", Never),
        (AuthenticationRequired, 401, "AUTHENTICATION_REQUIRED", Never),
        (NoTokenProvided, 401, "NO_TOKEN_PROVIDED", Never),
        (InvalidOrExpiredToken, 401, "INVALID_OR_EXPIRED_TOKEN", Never),
        (InvalidApiKey, 401, "INVALID_API_KEY", Never),
        (UserNotActive, 401, "USER_NOT_ACTIVE", Never),
        (InsufficientPermissions, 403, "INSUFFICIENT_PERMISSIONS", Never),
        (NoScopesAvailable, 403, "NO_SCOPES_AVAILABLE", Never),
        (NoPermissions, 403, "NO_PERMISSIONS", Never),
        (lacks_scopes, 403, "API_KEY_MISSING_SCOPES", Never),
        (Forbidden, 403, "FORBIDDEN", Never),
        (MfaRequired, 403, "MFA_REQUIRED", Never),
        (TenantContextMissing, 403, "TENANT_CONTEXT_MISSING", Never),
        (TenantViolation, 403, "TENANT_VIOLATION", Never),
        (NotOrganizationMember, 403, "NOT_ORGANIZATION_MEMBER", Never),
        (SubscriptionRequired, 403, "SUBSCRIPTION_REQUIRED", Never),
        (NotFound, 404, "NOT_FOUND", Never),
        (AlreadyExists, 409, "ALREADY_EXISTS", Never),
        (FailedCreate, 409, "FAILED_CREATE", Never),
        (FailedUpdate, 409, "FAILED_UPDATE", Never),
        (FailedDelete, 409, "FAILED_DELETE", Never),
        (RateLimitError(Some(seconds(9))), 429, "RATE_LIMIT_ERROR", AfterDelay),
        (Error, 500, "ERROR", Backoff),
        (ServiceUnavailable, 503, "SERVICE_UNAVAILABLE", Backoff),
    ]
}

#[test]
fn every_code_is_as_published() {
    check(&rows(), "/code");
    insta::assert_snapshot!("responses", responses(&rows()));
    insta::assert_snapshot!("table", FlaggedError::CATALOG.markdown_table());
}

#[test]
fn the_message_lists_the_invalid_fields_and_meta_is_always_there() {
    assert_eq!(
        invalid().to_json(),
        r#"{"success":false,"status":400,"code":"VALIDATION_ERROR","message":"Invalid fields: slug, page, id","meta":{"errors":[{"field":"slug","error":"is taken","location":"body"},{"field":"page","error":"is no number","location":"query"},{"field":"id","error":"is no UUID","location":"params"}]}}"#,
    );
    assert_eq!(
        NotFound.render().request_id("r1").to_json(),
        r#"{"success":false,"status":404,"code":"NOT_FOUND","message":"Nothing was found.","meta":{}}"#,
    );
}

#[test]
fn three_retries_wait_for_retry_after_or_one_two_and_four_seconds() {
    let exhausted = StopReason::AttemptsExhausted(4);
    for error in [Error, ServiceUnavailable, RateLimitError(None)] {
        assert_eq!(waits(&error), (vec![1000, 2000, 4000], exhausted));
    }
    assert_eq!(waits(&RateLimitError(Some(seconds(9)))), (vec![9000; 3], exhausted));
}

#[test]
fn only_idempotent_requests_are_retried() {
    for error in [Error, RateLimitError(None)] {
        let decide = |method| error.retry_decision_with(&POLICY, Attempt::new(1, method));
        assert_eq!(decide(&Method::PUT), Decision::Wait(seconds(1)));
        assert_eq!(decide(&Method::POST), Decision::Stop(StopReason::NotRepeatable));
    }
}
