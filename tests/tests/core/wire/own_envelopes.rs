//! A variant's own envelope, and the forms beside a `kind`.

use std::fmt;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, StatusCode, envelope};

use super::sent;

envelope! {
    #[status = 200]
    #[header("x-status" = status)]
    struct Outer { "code": code, "retry": retryable, "id"?: detail("id"), ..details_as_text }

    #[content_type = "application/vnd.upstream+json"]
    struct Raw(detail("body"));
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Minimal)]
enum Inner {
    #[api_error(status = 404)]
    Usual,
    #[api_error(status = 410, envelope = envelope::Text)]
    Plain,
    #[api_error(status = 502, envelope = Raw)]
    Forwarded(#[api_error(detail = "body")] Vec<u8>),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Outer)]
enum ApiError {
    #[api_error(status = 409)]
    Taken,
    #[api_error(status = 429, envelope = envelope::Minimal)]
    Slow,
    #[api_error(transparent)]
    Inner(Inner),
}

api_error_catalog_tests::same_from_source!(
    "tests/core/main.rs",
    crate::wire::own_envelopes::Inner,
    crate::wire::own_envelopes::ApiError
);

const OK: &str = "200\ncontent-type: application/json\nx-status:";

#[test]
fn a_variants_envelope_decides_its_whole_response() {
    // The second round is served from the cache of constant bodies.
    for _ in 0..2 {
        assert_eq!(
            sent(&ApiError::Taken),
            format!("{OK} 409\n{}", r#"{"code":"taken","retry":false}"#)
        );
        assert_eq!(
            sent(&ApiError::Slow),
            "429\ncontent-type: application/json\n{\"error\":\"slow\"}"
        );
    }
}

#[test]
fn a_variants_envelope_wins_over_the_outermost() {
    assert_eq!(
        sent(&ApiError::Inner(Inner::Usual)),
        format!("{OK} 404\n{}", r#"{"code":"usual","retry":false}"#),
    );
    assert_eq!(
        sent(&ApiError::Inner(Inner::Plain)),
        "410\ncontent-type: text/plain; charset=utf-8\nGone",
    );
    assert_eq!(
        sent(&ApiError::Inner(Inner::Forwarded(vec![1, 2]))),
        "502\ncontent-type: application/vnd.upstream+json\n[1,2]",
    );
}

#[test]
fn a_text_catalog_can_hold_details_that_have_their_own_envelope() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Text)]
    enum Plain {
        #[api_error(status = 409, envelope = envelope::Minimal)]
        Taken,
        #[api_error(same_as = Taken)]
        Reserved,
        #[api_error(transparent)]
        Inner(Inner),
    }

    assert_eq!(Plain::Inner(Inner::Usual).to_response().body(), "Not Found");
    assert_eq!(Plain::Inner(Inner::Forwarded(vec![1])).to_response().body(), "[1]");
    assert_eq!(sent(&Plain::Reserved), sent(&Plain::Taken));
    assert_eq!(Plain::Reserved.to_response().body(), r#"{"error":"taken"}"#);
}

#[test]
fn a_text_from_display_is_never_cached() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400, message = display, envelope = envelope::Text)]
    struct Says(u8);

    impl fmt::Display for Says {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "\"{}\"", self.0)
        }
    }

    assert_eq!(Says(1).to_response().body(), "\"1\"");
    assert_eq!(Says(2).to_response().body(), "\"2\"");
}

#[test]
fn values_beside_a_kind_are_never_cached() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Outer)]
    enum Kind {
        #[api_error(status = 409)]
        Taken,
    }

    #[derive(Debug, ApiErrorCatalog)]
    struct Error {
        #[api_error(kind)]
        kind: Kind,
        #[api_error(detail)]
        id: u8,
        #[api_error(detail)]
        took: u8,
        #[api_error(status)]
        upstream: Option<StatusCode>,
    }

    let error = |id, upstream| Error { kind: Kind::Taken, id, took: id, upstream };
    assert_eq!(
        sent(&error(1, None)),
        format!("{OK} 409\n{}", r#"{"code":"taken","retry":false,"id":1,"took":"1"}"#),
    );
    // The status of a field changes the slot, and neither the status line nor the retry class.
    assert_eq!(
        sent(&error(2, Some(StatusCode::SERVICE_UNAVAILABLE))),
        format!("{OK} 503\n{}", r#"{"code":"taken","retry":false,"id":2,"took":"2"}"#),
    );
}

#[test]
fn a_detail_beside_a_kind_wins_over_an_issue_of_its_name() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Kind {
        #[api_error(status = 422, message = "M")]
        Invalid(#[api_error(issues)] Issues),
    }

    #[derive(Debug, ApiErrorCatalog)]
    struct Error(#[api_error(kind)] Kind, #[api_error(detail = "took")] u8);

    let issues = Issues::from_iter([Issue::new("a").key("took"), Issue::new("b").key("name")]);
    assert_eq!(
        Error(Kind::Invalid(issues), 5).to_json(),
        r#"{"error":{"code":"invalid","message":"M","details":{"name":["b"],"took":5}}}"#,
    );
}
