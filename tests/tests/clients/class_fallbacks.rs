//! A server and its client agree on retrying a class fallback, whatever status it is sent with.

use api_error_catalog::{
    ApiErrorCatalog, Attempt, Jitter, Method, Received, Retry, RetryPolicy, envelope,
};
use serde_json::Value;

envelope! {
    #[header("X-Should-Retry" = retryable)]
    struct Advised { "code": code, "retryable": retryable, "advice": ["retry" if retryable] }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Advised)]
enum ApiError {
    #[api_error(status = 400, fallback = "4xx", retry = after_fix)]
    Refused(#[api_error(status)] u16),
    #[api_error(status = 500, fallback = "5xx")]
    Failed(#[api_error(status)] u16),
    #[api_error(status = 502)]
    Provider(#[api_error(status)] u16),
}

api_error_catalog_tests::same_from_source!(
    "tests/clients/main.rs",
    crate::class_fallbacks::ApiError
);

/// Checks that the enum, the body, the header and `Received` all say `expected`.
#[track_caller]
fn assert_class(error: &impl ApiErrorCatalog, expected: Retry) {
    let response = error.to_response();
    let (status, received) = (response.status(), crate::sent(error));
    assert_eq!((error.retry(), received.retry()), (expected, expected), "{status}");

    let is_retryable = matches!(expected, Retry::AfterDelay | Retry::Backoff);
    let body: Value = serde_json::from_slice(response.body()).unwrap();
    assert_eq!(body["retryable"], is_retryable, "{status}");
    assert_eq!(body["advice"].get(0).is_some(), is_retryable, "{status}");
    assert_eq!(response.headers()["x-should-retry"], is_retryable.to_string(), "{status}");

    let (policy, attempt) =
        (RetryPolicy::new().with_jitter(Jitter::None), Attempt::new(1, &Method::GET));
    let decision = policy.decide(expected, None, attempt);
    assert_eq!(error.retry_decision_with(&policy, attempt), decision, "{status}");
    assert_eq!(received.retry_decision_with(&policy, attempt), decision, "{status}");
}

#[test]
fn the_status_that_is_sent_decides() {
    assert_class(&ApiError::Refused(429), Retry::AfterDelay);
    assert_class(&ApiError::Refused(401), Retry::Reauthenticate);
    assert_class(&ApiError::Refused(404), Retry::Never);
    assert_class(&ApiError::Failed(501), Retry::Never);
    assert_class(&ApiError::Failed(522), Retry::Backoff);
}

#[test]
fn a_status_of_the_other_class_decides_too() {
    assert_class(&ApiError::Refused(503), Retry::Backoff);
    assert_class(&ApiError::Failed(404), Retry::Never);
}

#[test]
fn the_declared_class_holds_for_the_declared_status_and_for_other_variants() {
    assert_class(&ApiError::Refused(400), Retry::AfterFix);
    assert_class(&ApiError::Provider(404), Retry::Backoff);

    let redirected = crate::response(302, &[], r#"{"code":"failed"}"#);
    assert_eq!(Received::new(ApiError::CATALOG, &redirected).retry(), Retry::Backoff);
}

#[test]
fn a_status_field_beside_a_kind_decides_too() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Kind {
        #[api_error(status = 400, fallback = "4xx")]
        Refused,
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Advised)]
    struct Wrapper(#[api_error(kind)] Kind, #[api_error(status)] u16);

    assert_class(&Wrapper(Kind::Refused, 429), Retry::AfterDelay);
    assert_class(&Wrapper(Kind::Refused, 400), Retry::Never);
}
