//! Responses that are not the envelope, and text that is not to be trusted.

use api_error_catalog::{ApiErrorCatalog, Issue, Received, Retry};
use api_error_catalog_tests::apis::flagged::FlaggedError;
use api_error_catalog_tests::apis::flat::FlatError;
use api_error_catalog_tests::apis::minimal::MinimalError;
use api_error_catalog_tests::apis::nested::NestedError;
use api_error_catalog_tests::apis::tagged::TaggedError;
use proptest::prelude::*;

use crate::{read, response};

#[test]
fn a_foreign_body_keeps_the_status_the_request_id_and_an_excerpt() {
    let cases: [(&[u8], &str); 7] = [
        (b"<html>Bad Gateway</html>\r\n", "<html>Bad Gateway</html>"),
        (b"", ""),
        (br#"{"error":"conflict","mess"#, r#"{"error":"conflict","mess"#),
        (br#"{"error":"conflict"} and"#, r#"{"error":"conflict"} and"#),
        (br#"["conflict"]"#, r#"["conflict"]"#),
        (b"null", "null"),
        (br#"{"fault":"upstream"}"#, r#"{"fault":"upstream"}"#),
    ];
    for (body, excerpt) in cases {
        let response = response(502, &[("x-request-id", "r1")], body);
        let received = Received::new(FlatError::CATALOG, &response);
        assert_eq!((received.status().as_u16(), received.request_id()), (502, Some("r1")));
        assert_eq!((received.code(), received.message(), received.entry()), (None, None, None));
        assert_eq!((received.body_excerpt(), received.retry()), (excerpt, Retry::Backoff));
        assert!(received.details().is_empty() && received.issues().is_empty());
    }
}

#[test]
fn the_excerpt_is_short_and_ends_on_a_whole_character() {
    for padding in 0..4 {
        let page = "x".repeat(padding) + &"🦀".repeat(1000);
        let received = read::<FlatError>(502, &page);
        assert!(page.starts_with(received.body_excerpt()));
        assert!((253..=256).contains(&received.body_excerpt().len()));
    }
    assert_eq!(read::<FlatError>(502, [0xff; 1000]).body_excerpt(), "\u{fffd}".repeat(85));
}

#[test]
fn broken_text_costs_only_its_own_character() {
    let latin_1 = read::<FlatError>(409, b"{\"error\":\"conflict\",\"message\":\"caf\xe9\"}");
    assert_eq!((latin_1.code(), latin_1.message()), (Some("conflict"), Some("caf\u{fffd}")));

    let cut_short = read::<FlatError>(409, r#"{"message":"\ud83e\udd80\ud83e"}"#);
    assert_eq!(cut_short.message(), Some("🦀\u{fffd}"));
}

#[test]
fn a_byte_order_mark_and_whitespace_are_fine() {
    let received = read::<FlatError>(409, "\u{feff}\r\n{ \"error\" :\t\"conflict\" }\n");
    assert_eq!(received.entry(), Some(FlatError::Conflict.entry()));
}

#[test]
fn a_body_is_read_up_to_the_limit_on_size() {
    let padded = |len: usize| {
        let json = r#"{"error":"conflict"}"#;
        read::<FlatError>(409, json.to_owned() + &" ".repeat(len - json.len()))
    };
    assert_eq!(padded(4 << 20).code(), Some("conflict"));
    assert_eq!(padded((4 << 20) + 1).code(), None);
}

#[test]
fn a_body_is_read_up_to_the_limit_on_nesting() {
    let nested = |depth: usize| {
        let (open, close) = ("[".repeat(depth - 1), "]".repeat(depth - 1));
        read::<MinimalError>(400, format!(r#"{{"error":"deep","tree":{open}{close}}}"#))
    };
    assert!(nested(128).details().get::<serde_json::Value>("tree").unwrap().is_array());
    assert_eq!((nested(129).code(), nested(1_000_000).code()), (None, None));

    let brackets = format!(r#"{{"error":"flat","text":"\\\"{}"}}"#, "[{".repeat(200));
    assert_eq!(read::<MinimalError>(400, brackets).code(), Some("flat"));
}

#[test]
fn ten_thousand_issues_are_within_the_limits() {
    let issue = |index| Issue::new("must not be empty").key("rows").index(index).key("title");
    let issues: api_error_catalog::Issues = (0..10_000).map(issue).collect();
    assert!(crate::sent(&NestedError::ValidationError(issues.clone())).issues() == &issues);
}

#[test]
fn a_long_field_with_many_messages_is_not_copied_for_each() {
    let (field, messages) = ("f".repeat(100_000), vec![""; 50_000]);
    let body =
        serde_json::json!({"error": {"code": "VALIDATION_ERROR", "details": {&field: messages}}});
    let received = read::<NestedError>(400, body.to_string());
    assert!(received.issues().is_empty() && received.details().json(&field).is_some());
}

#[test]
fn it_is_an_error_that_shows_status_code_and_request_id() {
    fn shown(error: impl std::error::Error + Send + Sync + 'static) -> String {
        error.to_string()
    }
    let response = FlatError::NotFound.render().request_id("req_1").to_response();
    assert_eq!(
        shown(Received::new(FlatError::CATALOG, &response)),
        "HTTP 404 not_found: Nothing was found. (request id req_1)",
    );
    assert_eq!(shown(crate::sent(&MinimalError::EmptyBody)), "HTTP 400 empty_body");
    assert_eq!(shown(read::<FlatError>(502, "<h1>Oops")), "HTTP 502 Bad Gateway: <h1>Oops");
    assert_eq!(shown(read::<FlatError>(599, "")), "HTTP 599");
}

#[test]
fn a_log_gets_one_short_line_and_no_cookies() {
    let body = r#"{"error":"a\nb","message":"\u001b[2J\u202e","requestId":"\r"}"#;
    let received = Received::new(FlatError::CATALOG, &response(400, &[("set-cookie", "s3")], body));
    assert_eq!(received.to_string(), r"HTTP 400 a\nb: \u{1b}[2J\u{202e} (request id \r)");
    assert!(!format!("{received:?}").contains("s3"));

    let long =
        read::<FlatError>(400, format!(r#"{{"error":"x","message":"{}"}}"#, "é".repeat(999)));
    assert_eq!(long.to_string(), format!("HTTP 400 x: {}…", "é".repeat(128)));
}

/// JSON with the envelopes' own keys, so that it reaches deep into the reader.
fn near_miss() -> impl Strategy<Value = String> {
    let key =
        "error|code|message|details|issues|path|field|meta|errors|location|retryAfter|a\\[1\\]";
    let known = "\"(validation|VALIDATION_ERROR|validation_error)\"";
    let odd =
        r##"null|true|-1|0\.5|1e999|99999999999999999999999|"\\ud800"|"[\]\[.#/~%0-9é]{0,8}""##;
    let leaf = prop_oneof![known, odd];
    leaf.prop_recursive(5, 48, 5, move |value| {
        let member = (key, value.clone()).prop_map(|(key, value)| format!("\"{key}\":{value}"));
        prop_oneof![
            1 => prop::collection::vec(value, 0..4).prop_map(|items| format!("[{}]", items.join(","))),
            3 => prop::collection::vec(member, 0..6).prop_map(|all| format!("{{{}}}", all.join(","))),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn json_is_what_serde_json_takes_for_it(
        json in near_miss(),
        position in any::<prop::sample::Index>(),
        slip in r#"[\]\[{}",:\\ue0-9.+\- \t\n\x01\x7fé]{0,2}"#,
        removed in 0..3_usize,
    ) {
        let mut characters: Vec<_> = json.chars().collect();
        let start = position.index(characters.len());
        characters.splice(start..characters.len().min(start + removed), slip.chars());
        let body = format!(r#"{{"other":{},"error":"conflict"}}"#, String::from_iter(characters));
        let is_json = serde_json::from_str::<serde::de::IgnoredAny>(&body).is_ok();
        prop_assert_eq!(read::<FlatError>(409, &body).code().is_some(), is_json, "{}", body);
    }

    #[test]
    fn a_text_is_read_as_serde_json_reads_it(text in any::<String>(), escaped in "(\\\\([bfnrt/]|u00[0-9a-fA-F]{2})|[a-zé]){0,20}") {
        for json in [serde_json::to_string(&text)?, format!("\"{escaped}\"")] {
            let received = read::<FlatError>(409, format!(r#"{{"message":{json}}}"#));
            prop_assert_eq!(received.message(), Some(&*serde_json::from_str::<String>(&json)?));
        }
    }

    #[test]
    fn any_response_can_be_read(
        status in 100..1000_u16,
        retry_after in "[ -~]{0,30}",
        body in prop_oneof![1 => any::<Vec<u8>>(), 4 => near_miss().prop_map(String::into_bytes)],
    ) {
        let response = response(status, &[("retry-after", &retry_after)], body);
        for catalog in [
            FlatError::CATALOG,
            NestedError::CATALOG,
            TaggedError::CATALOG,
            MinimalError::CATALOG,
            FlaggedError::CATALOG,
        ] {
            let received = Received::new(catalog, &response);
            prop_assert_eq!(received.status(), status);
            prop_assert!(!received.to_string().contains(char::is_control));
        }
    }
}
