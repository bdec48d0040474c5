//! Values that could break a body or a header.

use std::collections::HashMap;
use std::fmt;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use serde::ser::{Error as _, SerializeSeq as _};
use serde_json::{Value, json};

const HOSTILE: &str = "\"quoted\" \\ \0\u{1f}\u{7f}\r\n\t \u{2028}\u{2029} 🦀 </script> {0} %s";

#[derive(Debug)]
struct FailsHalfWay;

impl fmt::Display for FailsHalfWay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ha\"lf")?;
        Err(fmt::Error)
    }
}

impl serde::Serialize for FailsHalfWay {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_seq(None)?.serialize_element("half")?;
        Err(S::Error::custom("no more"))
    }
}

#[derive(Debug, ApiErrorCatalog)]
enum E {
    #[api_error(status = 400, message = "<{0}>")]
    Text(#[api_error(detail = "text")] String, #[api_error(issues)] Issues),

    #[api_error(status = 400, code = "a\"b\\🦀", message = "\"\\\0\n\u{2028}🦀")]
    Constant(#[api_error(detail = "\"\\\n🦀")] u8),

    #[api_error(status = 410, headers("X-Kept" = "yes"))]
    Header(#[api_error(header = "Link")] String, #[api_error(header = "X-Next")] u8),

    #[api_error(status = 400)]
    Unserializable {
        #[api_error(detail)]
        first: HashMap<(u8, u8), u8>,
        #[api_error(detail)]
        kept: u8,
        #[api_error(detail)]
        last: FailsHalfWay,
    },

    #[api_error(status = 400, message = "a {0} b {0:>3} c")]
    Unprintable(#[api_error(header = "X-Value")] FailsHalfWay),

    #[api_error(status = 400, message = "{0:1$.1$}")]
    Wide(f64, usize),

    #[api_error(status = 400)]
    Numbers(#[api_error(detail = "n")] (f64, f32, u128, i128, ())),
}

fn parsed(error: &E) -> Value {
    let body: Value = serde_json::from_str(&error.to_json()).unwrap();
    assert_eq!(body, serde_json::to_value(error).unwrap());
    body["error"].clone()
}

#[test]
fn text_from_users_comes_back_unchanged() {
    let error = E::Text(HOSTILE.into(), Issue::new(HOSTILE).key(HOSTILE).into());
    assert_eq!(
        parsed(&error),
        json!({
            "code": "text",
            "message": format!("<{HOSTILE}>"),
            "details": { HOSTILE: [HOSTILE], "text": HOSTILE },
        }),
    );
    let body: Value = serde_json::from_str(&error.render().request_id(HOSTILE).to_json()).unwrap();
    assert_eq!(body["error"]["requestId"], HOSTILE);
}

#[test]
fn constant_text_comes_back_unchanged() {
    assert_eq!(
        parsed(&E::Constant(1)),
        json!({
            "code": "a\"b\\🦀",
            "message": "\"\\\0\n\u{2028}🦀",
            "details": { "\"\\\n🦀": 1 },
        }),
    );
}

#[test]
fn a_header_with_a_line_break_is_left_out_and_the_response_still_goes() {
    for value in ["a\r\nSet-Cookie: x=1", "a\nb", "a\rb", "a\0b"] {
        let response = E::Header(value.into(), 2).to_response();
        let names: Vec<_> = response.headers().keys().map(|name| name.as_str()).collect();
        assert_eq!(names, ["content-type", "x-kept", "x-next"]);
        assert_eq!(response.status(), 410);
    }
}

#[test]
fn a_header_beyond_ascii_is_sent_as_utf_8() {
    let response = E::Header("</größe>".into(), 2).to_response();
    assert_eq!(response.headers()["link"].as_bytes(), "</größe>".as_bytes());
}

#[test]
fn a_detail_that_fails_to_serialize_is_left_out_and_the_rest_is_whole() {
    let first = HashMap::from([((1, 2), 3)]);
    assert_eq!(
        parsed(&E::Unserializable { first, kept: 4, last: FailsHalfWay }),
        json!({ "code": "unserializable", "message": "Bad Request", "details": { "kept": 4 } }),
    );
}

#[test]
fn a_display_that_fails_does_not_panic() {
    let error = E::Unprintable(FailsHalfWay);
    assert_eq!(parsed(&error)["message"], "a ha\"lf b ha\"lf c");
    assert_eq!(error.to_string(), "a ha\"lf b ha\"lf c");
    assert_eq!(error.to_response().headers().get("x-value"), None);
}

#[test]
fn a_huge_width_from_a_field_does_not_panic() {
    assert!(E::Wide(1.5, usize::MAX).message().starts_with("1.5000"));
}

#[test]
fn numbers_at_the_edge_serialize_as_they_render() {
    let error = E::Numbers((f64::NAN, 0.1, u128::MAX, i128::MIN, ()));
    let expected = format!("[null,0.1,{},{},null]", u128::MAX, i128::MIN);
    assert!(error.to_json().contains(&expected));
    assert_eq!(serde_json::to_string(&error).unwrap(), error.to_json());
}
