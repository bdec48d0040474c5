//! From a response back to the enum.

use std::io;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Received, envelope};

use crate::{read, response, sent};

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, envelope = envelope::Minimal, rename_details = "camelCase")]
enum ApiError {
    #[api_error(status = 400, code = "too_large", shared_code)]
    OverLimit {
        #[api_error(detail)]
        max_bytes: u64,
        #[api_error(detail)]
        hint: Option<String>,
    },
    #[api_error(status = 413, code = "too_large", shared_code)]
    OverServerLimit,
    #[api_error(status = 410, headers("link" = "</docs>"))]
    Gone {
        #[api_error(header = "Link")]
        successor: String,
        #[api_error(header = "Link")]
        archive: Option<String>,
        #[api_error(header = "Age")]
        age: Option<u32>,
    },
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Option<Box<Issues>>),
    #[api_error(status = 429)]
    Limited(#[api_error(retry_after)] u8),
    #[api_error(status = 503)]
    Down(#[api_error(retry_after)] Option<Duration>, Option<&'static str>),
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(same_as = Internal)]
    Io(io::ErrorKind),
    #[api_error(transparent)]
    Billing(Box<BillingError>),
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, prefix = "billing.")]
enum BillingError {
    #[api_error(status = 402)]
    Unpaid,
    #[api_error(transparent)]
    Card(CardError),
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
enum CardError {
    #[api_error(status = 402)]
    Declined(#[api_error(detail = "reason")] String),
}

api_error_catalog_tests::same_from_source!(
    "tests/clients/main.rs",
    crate::typed::ApiError,
    crate::typed::BillingError,
    crate::typed::CardError
);

fn typed(status: u16, headers: &[(&str, &str)], body: &str) -> Option<ApiError> {
    Received::new(ApiError::CATALOG, &response(status, headers, body)).typed()
}

#[test]
fn each_kind_of_field_is_rebuilt() {
    for error in [
        ApiError::OverLimit { max_bytes: 9, hint: Some("zip it".into()) },
        ApiError::OverLimit { max_bytes: 9, hint: None },
        ApiError::OverServerLimit,
        ApiError::Gone { successor: "</é>".into(), archive: Some("</v0>".into()), age: Some(3) },
        ApiError::Gone { successor: "</v2>".into(), archive: None, age: None },
        ApiError::Invalid(Some(Box::new(Issue::new("is empty").key("name").into()))),
        ApiError::Invalid(None),
        ApiError::Limited(7),
        ApiError::Down(Some(Duration::from_secs(2)), None),
        ApiError::Down(None, None),
        ApiError::Billing(Box::new(BillingError::Unpaid)),
    ] {
        assert_eq!(sent(&error).typed(), Some(error));
    }
}

#[test]
fn a_nested_error_decodes_at_each_level() {
    let card = || CardError::Declined("expired".into());
    let error = ApiError::Billing(Box::new(BillingError::Card(card())));
    let received = sent(&error);
    assert_eq!(received.typed(), Some(error));
    assert_eq!(received.typed(), Some(BillingError::Card(card())));
    assert_eq!(received.typed(), Some(card()));
    assert_eq!(sent(&ApiError::Internal).typed::<BillingError>(), None);
}

#[test]
fn what_stays_on_the_server_is_not_rebuilt() {
    assert_eq!(sent(&ApiError::Io(io::ErrorKind::Other)).typed(), Some(ApiError::Internal));
    let down = sent(&ApiError::Down(None, Some("db-3")));
    assert_eq!(down.typed(), Some(ApiError::Down(None, None)));
}

#[test]
fn a_class_fallback_decodes_under_any_status_of_its_class() {
    assert_eq!(typed(504, &[], r#"{"error":"internal"}"#), Some(ApiError::Internal));
}

#[test]
fn an_unknown_code_or_an_unfillable_field_gives_none() {
    assert_eq!(typed(500, &[], "<html>"), None);
    assert_eq!(typed(500, &[], r#"{"error":"new"}"#), None);
    assert_eq!(typed(400, &[], r#"{"error":"too_large"}"#), None);
    assert_eq!(typed(400, &[], r#"{"error":"too_large","maxBytes":"9"}"#), None);
    assert_eq!(typed(410, &[], r#"{"error":"gone"}"#), None);
    assert_eq!(typed(429, &[], r#"{"error":"limited"}"#), None);
    assert!(read::<ApiError>(429, r#"{"error":"limited"}"#).entry().is_some());
}

#[test]
fn an_optional_field_of_the_wrong_type_is_none() {
    let body = r#"{"error":"too_large","maxBytes":9,"hint":5,"new":1}"#;
    assert_eq!(typed(400, &[], body), Some(ApiError::OverLimit { max_bytes: 9, hint: None }));
    let gone = typed(410, &[("link", "a"), ("link", "b"), ("age", "old")], r#"{"error":"gone"}"#);
    assert_eq!(gone, Some(ApiError::Gone { successor: "b".into(), archive: None, age: None }));
}

#[test]
fn whole_seconds_are_rounded_up_and_saturate() {
    let limited = |wait| typed(429, &[("retry-after", wait)], r#"{"error":"limited"}"#);
    assert_eq!(limited("0.5"), Some(ApiError::Limited(1)));
    assert_eq!(limited("9999999999"), Some(ApiError::Limited(u8::MAX)));
}
