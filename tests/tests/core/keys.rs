//! Each key of `#[api_error(..)]`.

use std::error::Error as _;
use std::time::Duration;
use std::{fmt, io};

use api_error_catalog::catalog::Fallback;
use api_error_catalog::{ApiErrorCatalog, Retry, StatusCode, envelope};

#[test]
fn rename_all_takes_serdes_case_names() {
    macro_rules! codes {
        ($($case:literal => $expected:expr,)*) => {$({
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(rename_all = $case)]
            enum E {
                #[api_error(status = 400)]
                HTTPError,
                #[api_error(status = 400)]
                S3Down,
            }
            assert_eq!([E::HTTPError.code(), E::S3Down.code()], $expected);
        })*};
    }
    codes! {
        "snake_case" => ["http_error", "s3_down"],
        "SCREAMING_SNAKE_CASE" => ["HTTP_ERROR", "S3_DOWN"],
        "kebab-case" => ["http-error", "s3-down"],
        "SCREAMING-KEBAB-CASE" => ["HTTP-ERROR", "S3-DOWN"],
        "camelCase" => ["httpError", "s3Down"],
        "PascalCase" => ["HTTPError", "S3Down"],
        "lowercase" => ["httperror", "s3down"],
        "UPPERCASE" => ["HTTPERROR", "S3DOWN"],
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat, prefix = "billing.", rename_details = "camelCase")]
#[api_error(docs_url = "https://example.com/{code}#{code}", retired("billing.old", 7))]
#[api_error(tags(type = "invalid", team = "pay"))]
#[api_error(backoff(max_attempts = 3, base_ms = 10, cap_ms = 50))]
enum Billing {
    #[api_error(status = PAYMENT_REQUIRED)]
    Unpaid,

    /// The card is past its date.
    #[api_error(status = 402, code = "card/expired#1", message = "It ended in {year}.")]
    #[api_error(title = "Expired", user_message = "Add a new card.", tags(type = "card"))]
    #[api_error(retry = after_fix, retry_note = "With another card")]
    Expired {
        year: u16,
        #[api_error(detail)]
        last_four: &'static str,
        #[api_error(detail = "card_brand")]
        brand: Option<&'static str>,
        #[allow(dead_code)]
        number: &'static str,
    },

    #[api_error(status = 503, code = 50001, retry_after = 30, no_effect, fallback)]
    #[api_error(headers("Cache-Control" = "no-store", "Link" = "</status>"))]
    Paused(#[api_error(retry_after)] Option<u32>, #[api_error(header = "Link")] Option<String>),

    #[api_error(status = 400, fallback = "4xx")]
    Rejected(#[api_error(from)] std::num::ParseIntError),

    #[api_error(status = 500)]
    Failed {
        #[api_error(source)]
        cause: Box<dyn std::error::Error + Send + Sync>,
    },

    #[api_error(same_as = Failed)]
    Disk(#[api_error(from)] io::Error),
}

api_error_catalog_tests::same_from_source!("tests/core/main.rs", crate::keys::Billing);

fn expired(brand: Option<&'static str>) -> Billing {
    Billing::Expired { year: 2024, last_four: "4242", brand, number: "4242424242424242" }
}

#[test]
fn a_status_alone_gives_code_message_title_and_retry_class() {
    let entry = Billing::Unpaid.entry();
    assert_eq!((entry.code(), entry.status()), ("billing.unpaid", StatusCode::PAYMENT_REQUIRED));
    assert_eq!((entry.message(), entry.title()), ("Payment Required", "Payment Required"));
    assert_eq!((entry.retry(), entry.no_effect()), (Retry::Never, false));
    assert_eq!((entry.description(), entry.user_message(), entry.fallback()), ("", None, None));
}

#[test]
fn only_marked_fields_and_placeholders_are_sent() {
    assert_eq!(
        expired(Some("visa")).to_json(),
        r#"{"error":"card/expired#1","message":"It ended in 2024.","details":{"lastFour":"4242","card_brand":"visa"}}"#,
    );
    assert!(expired(None).to_json().ends_with(r#""details":{"lastFour":"4242"}}"#));
}

#[test]
fn the_entry_has_what_the_variant_declares() {
    let entry = Billing::CATALOG.find("card/expired#1").unwrap();
    assert_eq!((entry.variant(), entry.description()), ("Expired", "The card is past its date."));
    assert_eq!((entry.message(), entry.title()), ("It ended in {year}.", "Expired"));
    assert_eq!(entry.user_message(), Some("Add a new card."));
    assert_eq!((entry.retry(), entry.retry_note()), (Retry::AfterFix, "With another card"));
    assert!(entry.no_effect());
    assert_eq!(entry.tags().collect::<Vec<_>>(), [("type", "card"), ("team", "pay")]);
    assert_eq!(Billing::Unpaid.entry().tag("type"), Some("invalid"));
    assert_eq!(
        Billing::CATALOG.docs_url(entry).unwrap(),
        "https://example.com/card/expired%231#card/expired%231",
    );
}

#[test]
fn the_catalog_has_what_the_enum_declares() {
    let codes: Vec<_> = Billing::CATALOG.entries().map(|entry| entry.code()).collect();
    assert_eq!(
        codes,
        ["billing.unpaid", "card/expired#1", "50001", "billing.rejected", "billing.failed"],
    );
    assert_eq!(Billing::CATALOG.retired().collect::<Vec<_>>(), ["billing.old", "7"]);
    assert_eq!(Billing::CATALOG.find("billing.old"), None);
    let policy = Billing::CATALOG.retry_policy();
    let numbers = (policy.max_attempts(), policy.base().as_millis(), policy.cap().as_millis());
    assert_eq!(numbers, (3, 10, 50));
}

#[test]
fn a_numeric_code_is_a_json_number() {
    let error = Billing::Paused(None, None);
    assert_eq!(error.code(), "50001");
    assert_eq!(error.to_json(), r#"{"error":50001,"message":"Service Unavailable"}"#);
}

#[test]
fn fields_add_to_the_constant_headers_and_override_the_constant_wait() {
    let headers = |error: Billing| {
        let response = error.to_response();
        let lines = response.headers().iter().map(|(name, value)| format!("{name}: {value:?}"));
        lines.skip(1).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(
        headers(Billing::Paused(None, None)),
        r#"retry-after: "30", cache-control: "no-store", link: "</status>""#,
    );
    assert_eq!(
        headers(Billing::Paused(Some(2), Some("</help>".into()))),
        r#"retry-after: "2", cache-control: "no-store", link: "</status>", link: "</help>""#,
    );
}

#[test]
fn a_wait_is_rounded_up_and_never_overflows() {
    #[derive(Debug, ApiErrorCatalog)]
    enum E {
        #[api_error(status = 429)]
        Exact(#[api_error(retry_after)] Duration),
        #[api_error(status = 429)]
        Signed(#[api_error(retry_after)] i64),
    }
    let header = |error: E| error.to_response().headers()["retry-after"].clone();
    assert_eq!(header(E::Exact(Duration::ZERO)), "0");
    assert_eq!(header(E::Exact(Duration::from_nanos(1))), "1");
    assert_eq!(header(E::Exact(Duration::from_millis(2001))), "3");
    assert_eq!(header(E::Exact(Duration::MAX)), u64::MAX.to_string());
    assert_eq!(header(E::Signed(-5)), "0");
}

#[test]
fn a_fallback_for_a_status_goes_before_one_for_its_class() {
    let code = |status| Billing::CATALOG.fallback_for(status).unwrap().code();
    assert_eq!(code(StatusCode::SERVICE_UNAVAILABLE), "50001");
    assert_eq!(code(StatusCode::GONE), "billing.rejected");
    assert_eq!(code(StatusCode::BAD_GATEWAY), "bad_gateway");
    let paused = Billing::Paused(None, None).entry();
    assert_eq!((paused.fallback(), paused.no_effect()), (Some(Fallback::Status), true));
}

#[test]
fn a_source_is_in_the_error_chain_and_nowhere_on_the_wire() {
    let failed = Billing::Failed { cause: "password=hunter2".into() };
    let disk = Billing::from(io::Error::other("password=hunter2"));
    for error in [failed, disk] {
        assert_eq!(error.source().unwrap().to_string(), "password=hunter2");
        assert_eq!(error.to_string(), "Internal Server Error");
        assert_eq!(
            error.to_json(),
            r#"{"error":"billing.failed","message":"Internal Server Error"}"#,
        );
    }
    let rejected = Billing::from("x".parse::<u8>().unwrap_err());
    assert!(rejected.source().unwrap().is::<std::num::ParseIntError>());
    assert!(Billing::Unpaid.source().is_none());
}

#[test]
fn serialize_and_display_can_be_left_to_the_user() {
    #[derive(Debug, ApiErrorCatalog, serde::Serialize)]
    #[api_error(envelope = envelope::Flat, serialize = false, display = false)]
    enum E {
        #[api_error(status = 404)]
        Missing,
    }
    impl fmt::Display for E {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("for the log")
        }
    }
    assert_eq!(serde_json::to_string(&E::Missing).unwrap(), r#""Missing""#);
    assert_eq!(E::Missing.to_string(), "for the log");
    assert_eq!(E::Missing.to_json(), r#"{"error":"missing","message":"Not Found"}"#);
}

#[test]
fn a_constant_body_is_not_reused_for_a_request_with_an_id() {
    let plain = r#"{"error":"billing.unpaid","message":"Payment Required"}"#;
    let with_id = r#"{"error":"billing.unpaid","message":"Payment Required","requestId":"r1"}"#;
    let scoped = api_error_catalog::RequestId::new("r1").unwrap();
    for _ in 0..2 {
        assert_eq!(Billing::Unpaid.render().request_id("r1").to_response().body(), with_id);
        assert_eq!(scoped.scope(|| Billing::Unpaid.to_response()).body(), with_id);
        assert_eq!(Billing::Unpaid.to_response().body(), plain);
    }
}

#[test]
fn a_generic_detail_is_optional_as_its_type_may_be_an_option() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Generic<T> {
        #[api_error(status = 400)]
        Bad(#[api_error(detail = "one")] T, #[api_error(detail = "all")] Vec<T>),
    }

    let error = Generic::<Option<u8>>::Bad(None, Vec::new());
    assert!(error.to_json().contains(r#""details":{"all":[]}"#));
    let is_optional = error.entry().details().iter().map(|detail| detail.is_optional());
    assert_eq!(Vec::from_iter(is_optional), [true, false]);
}
