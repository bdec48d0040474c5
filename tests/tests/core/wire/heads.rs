//! Headers, status lines and plain text.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Entry, RequestId, envelope};

use super::sent;

envelope! {
    #[header("X-Code" = code)]
    #[header("x-should-retry" = retryable)]
    #[header("x-kind" = tag("kind") else "other", "x-area" = tag("area"))]
    #[header("retry-after-ms" = retry_after_ms)]
    #[header("x-id" = request_id)]
    struct Headed {}

    #[header("x-message" = message)]
    #[header("x-param" = detail("param"))]
    struct Echo { ..details }

    #[status = 200]
    struct AlwaysOk { "ok": false, "status": status }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Headed)]
enum ApiError {
    #[api_error(status = 404, code = -32601)]
    Missing,
    #[api_error(status = 429, tags(kind = "quota", area = "a \"b\""))]
    Slow(#[api_error(retry_after)] Duration),
    #[api_error(status = 500, headers("x-should-retry" = "false"))]
    Decided,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Echo)]
enum Echoed {
    #[api_error(status = 400, message = "{0}")]
    Says(&'static str, #[api_error(detail = "param")] Option<u8>),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Text)]
enum Plain {
    #[api_error(status = 404, message = "No \"shelf\".\n")]
    Constant,
    #[api_error(status = 400, message = "<{0}>")]
    Says(&'static str),
    #[api_error(status = 429, retry_after = 3)]
    Slow,
}

api_error_catalog_tests::same_from_source!(
    "tests/core/main.rs",
    crate::wire::heads::ApiError,
    crate::wire::heads::Echoed,
    crate::wire::heads::Plain
);

#[test]
fn headers_come_from_slots_tags_and_strings() {
    assert_eq!(
        RequestId::new("r1").unwrap().scope(|| sent(&ApiError::Slow(Duration::from_millis(1500)))),
        "429\ncontent-type: application/json\nretry-after: 2\nx-code: slow\nx-should-retry: true\n\
         x-kind: quota\nx-area: a \"b\"\nretry-after-ms: 1500\nx-id: r1\n{}",
    );
}

#[test]
fn an_absent_value_leaves_its_header_out() {
    assert_eq!(
        sent(&ApiError::Missing),
        "404\ncontent-type: application/json\nx-code: -32601\nx-should-retry: false\n\
         x-kind: other\n{}",
    );
}

#[test]
fn a_header_of_the_variant_replaces_the_envelopes() {
    let response = ApiError::Decided.to_response();
    assert_eq!(Vec::from_iter(response.headers().get_all("x-should-retry")), ["false"]);
}

#[test]
fn a_header_with_a_line_break_is_left_out_and_the_response_goes() {
    for text in ["a\r\nset-cookie: b", "a\n", "\ra", "a\0"] {
        assert_eq!(
            sent(&Echoed::Says(text, Some(7))),
            "400\ncontent-type: application/json\nx-param: 7\n{\"param\":7}",
        );
    }
}

#[test]
fn a_header_holds_its_text_without_escapes_or_outer_space() {
    for (text, value) in [("\"é\\", "\"é\\"), ("null", "null"), (" a\tb\t ", "a\tb"), ("", "")] {
        let response = Echoed::Says(text, None).to_response();
        assert_eq!(response.headers()["x-message"].as_bytes(), value.as_bytes());
        assert!(!response.headers().contains_key("x-param"));
    }
}

#[test]
fn a_status_line_leaves_the_declared_status_everywhere_else() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = AlwaysOk)]
    enum E {
        #[api_error(status = 404)]
        Missing,
    }

    assert_eq!(
        sent(&E::Missing),
        "200\ncontent-type: application/json\n{\"ok\":false,\"status\":404}",
    );
    assert_eq!(E::Missing.status(), 404);
    // No layer is watching, and one further out must still tell it from a success.
    assert_eq!(E::Missing.to_response().extensions().get::<&Entry>(), Some(&E::Missing.entry()));
}

#[test]
fn text_is_the_message_as_it_is() {
    let plain = "content-type: text/plain; charset=utf-8";
    assert_eq!(sent(&Plain::Says("\"é\"\\")), format!("400\n{plain}\n<\"é\"\\>"));
    assert_eq!(sent(&Plain::Slow), format!("429\n{plain}\nretry-after: 3\nToo Many Requests"));
}

#[test]
fn only_the_response_is_plain_however_often_it_is_made() {
    for _ in 0..2 {
        assert_eq!(Plain::Constant.to_json(), r#""No \"shelf\".\n""#);
        assert_eq!(Plain::Constant.to_response().body(), "No \"shelf\".\n");
    }
    assert_eq!(serde_json::to_value(Plain::Says("\"").render()).unwrap(), "<\">");
}

#[test]
fn a_declaration_is_plain_with_a_root_of_message_and_a_plain_content_type() {
    macro_rules! sent_in {
        ($($declaration:tt)*) => {{
            envelope! { $($declaration)* }

            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(envelope = Shape)]
            enum E {
                #[api_error(status = 410)]
                Left,
            }

            sent(&E::Left)
        }};
    }

    assert_eq!(
        sent_in!(
            #[content_type = "Text/Plain"]
            #[header("x-code" = code)]
            struct Shape(message);
        ),
        "410\ncontent-type: Text/Plain\nx-code: left\nGone",
    );
    assert_eq!(
        sent_in!(
            struct Shape(message);
        ),
        "410\ncontent-type: application/json\n\"Gone\""
    );
    assert_eq!(
        sent_in!(#[content_type = "text/plain"] struct Shape [message]),
        "410\ncontent-type: text/plain\n[\"Gone\"]",
    );
}
