use api_error_catalog::Retry::*;
use api_error_catalog_tests::apis::matrix::MatrixError;
use api_error_catalog_tests::apis::payments::PaymentsError;

use super::*;

#[test]
fn stripes_shape_has_a_type_a_link_and_details_beside_the_code() {
    let declined = PaymentsError::CardDeclined { decline_code: "lost_card".into(), charge: None };
    assert_eq!(
        declined.to_json(),
        r#"{"error":{"type":"card_error","code":"card_declined","message":"The card was declined.","doc_url":"https://docs.example.com/error-codes/card_declined","decline_code":"lost_card"}}"#,
    );
    let missing = PaymentsError::ParameterMissing("amount".into());
    assert_eq!(
        missing.to_json(),
        r#"{"error":{"type":"invalid_request_error","code":"parameter_missing","message":"The parameter amount is missing.","doc_url":"https://docs.example.com/error-codes/parameter_missing","param":"amount"}}"#,
    );
    let rows =
        [(declined, 402, "card_declined", Never), (missing, 400, "parameter_missing", Never)];
    check(&rows, "/error/code");
}

#[test]
fn matrixs_shape_has_details_at_the_top_and_a_wait_in_milliseconds() {
    let unknown = MatrixError::UnknownToken { soft_logout: true };
    assert_eq!(
        unknown.to_json(),
        r#"{"errcode":"M_UNKNOWN_TOKEN","error":"The token is not known.","soft_logout":true}"#,
    );
    let limited = MatrixError::LimitExceeded(Duration::from_millis(2500));
    assert_eq!(
        limited.to_json(),
        r#"{"errcode":"M_LIMIT_EXCEEDED","error":"Too many requests.","retry_after_ms":2500}"#,
    );
    assert_eq!(limited.to_response().headers()["retry-after"], "3");
    let rows = [
        (unknown, 401, "M_UNKNOWN_TOKEN", Reauthenticate),
        (limited, 429, "M_LIMIT_EXCEEDED", AfterDelay),
    ];
    check(&rows, "/errcode");
}
