//! Which bodies are the same request.

use api_error_catalog_tests::large::filled;
use api_error_catalog_tests::peak_memory::{CountingAllocator, peak_of};
use axum::Router;
use axum::body::Body;
use http::Request;
use proptest::prelude::*;
use serde_json::Value;
use tower::ServiceExt as _;

use crate::support::{Shop, in_memory, send};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// A content type and a body.
pub type Spelling<'a> = (&'a str, &'a str);

const JSON: &str = "application/json";
const FORM: &str = "application/x-www-form-urlencoded";

/// One request of each kind, encoded twice.
pub const RESPELLED: [(Spelling<'_>, Spelling<'_>); 3] = [
    ((JSON, r#"{"b":[1.50,"x"],"a":null}"#), (JSON, r#"{ "a": null, "b": [1.50, "\u0078"] }"#)),
    ((FORM, "b=x+y&a=1&b=z"), (FORM, "a=%31&b=x%20y&b=z")),
    (
        (
            "multipart/form-data; boundary=one",
            "--one\r\nContent-Disposition: form-data; name=a\r\n\r\n1\r\n--one--\r\n",
        ),
        (
            "multipart/form-data; boundary=\"2;2\"",
            "--2;2\r\nContent-Disposition: form-data; name=a\r\n\r\n1\r\n--2;2--",
        ),
    ),
];

/// Whether the second is replayed. If not, it must be a conflict.
fn is_same(first: Spelling<'_>, second: Spelling<'_>) -> bool {
    let app = Router::new().fallback(async || ()).layer(in_memory());
    let status = async |(kind, body): Spelling<'_>| {
        let request =
            Request::post("/").header("authorization", "a").header("idempotency-key", "k");
        let request = request.header("content-type", kind).body(Body::from(body.to_owned()));
        let response = app.clone().oneshot(request.unwrap()).await.unwrap();
        (response.status().as_u16(), response.headers().contains_key("idempotent-replayed"))
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    match runtime.block_on(async { [status(first).await, status(second).await] }) {
        [(200, false), (200, true)] => true,
        [(200, false), (409, false)] => false,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn assert_all(expected: bool, kind: &str, pairs: &[(&str, &str)]) {
    for (first, second) in pairs {
        assert_eq!(is_same((kind, first), (kind, second)), expected, "{first} and {second}");
    }
}

#[test]
fn order_spacing_escapes_and_boundary_do_not_count() {
    for (first, second) in RESPELLED {
        assert!(is_same(first, second), "{first:?}");
    }
    let nested = (r#"[{"a":{"x":1,"y":2},"b":0}]"#, "[{\"b\":0,\r\n\t\"a\":{\"y\":2,\"x\":1}}]\n");
    for kind in [JSON, "Application/JSON; charset=utf-8", "application/merge-patch+json"] {
        assert_all(true, kind, &[nested, (r#""é/😀""#, r#""\u00e9\/\ud83d\ude00""#)]);
    }
}

#[test]
fn a_forms_values_may_be_unescaped_as_curl_sends_them() {
    let pairs = [("a=x y&b=1", "b=1&a=x+y"), (r#"a={"n": 1}&b=é"#, "b=%C3%A9&a=%7B%22n%22:%201}")];
    assert_all(true, FORM, &pairs);
    // curl gives this type to any text.
    assert_all(false, FORM, &[(r#"{"a":"x+y"}"#, r#"{"a":"x y"}"#), ("a=x y", "a=x  y")]);
}

#[test]
fn a_body_of_many_tiny_fields_takes_less_than_ten_times_its_size() {
    const LEN: usize = 270_000;
    let letter = |number: usize| ["b", "a"][number % 2];
    for (kind, body) in [
        (FORM, filled(LEN, ["", "&", ""], |n| letter(n).into())),
        (JSON, filled(LEN, ["{", ",", "}"], |n| format!(r#""{}":0"#, letter(n)))),
        (JSON, filled(LEN, [r#"{"b":["#, ",", r#"],"a":0}"#], |_| "0".into())),
        (
            "multipart/form-data; boundary=b",
            filled(LEN, ["", "\r\n", "\r\n--b--"], |_| "--b\r\n".into()),
        ),
    ] {
        // The peak includes the request's own copy of the body.
        let (is_replayed, peak) = peak_of(|| is_same((kind, &body), (kind, &body)));
        assert!(is_replayed && peak < 10 * LEN, "{kind}: {peak} bytes");
    }
}

#[test]
fn every_digit_and_the_order_of_a_list_count() {
    let pairs = [
        ("[1,2]", "[2,1]"),
        ("[1,2]", "[12]"),
        ("[[1],2]", "[[1,2]]"),
        ("1.0", "1.00"),
        ("100", "1e2"),
        ("0", "-0"),
        ("0.10000000000000000001", "0.10000000000000000002"),
        ("123456789012345678901234567890", "123456789012345678901234567891"),
        ("1", r#""1""#),
        (r#""a b""#, r#""a  b""#),
        (r#"{"a":null}"#, "{}"),
        (r#"{"a":1,"a":2}"#, r#"{"a":2,"a":1}"#),
        (r#"{"a":1,"a":2}"#, r#"{"a":2}"#),
        (r#""\ud800""#, r#""\ud801""#),
    ];
    assert_all(false, JSON, &pairs);
}

#[test]
fn the_order_of_a_repeated_field_and_every_byte_of_a_value_count() {
    let pairs = [
        ("a=1&a=2", "a=2&a=1"),
        ("a=1&a=1", "a=1"),
        ("a=1&b=2", "a=1%26b%3D2"),
        ("a=%2B", "a=+"),
        ("a=%FE", "a=%FF"),
        ("a", "a="),
        ("i[][a]=1&i[][b]=2&i[][a]=3", "i[][a]=1&i[][a]=3&i[][b]=2"),
    ];
    assert_all(false, FORM, &pairs);
}

#[test]
fn a_body_that_does_not_parse_or_has_another_type_counts_by_its_bytes() {
    for (kind, body) in [
        (JSON, r#"{"a":1"#),
        (JSON, "[1 2]"),
        (JSON, "{} {}"),
        (JSON, ""),
        (FORM, "a=%zz"),
        ("multipart/form-data; boundary=b", "--b\r\n\r\nno end"),
        ("multipart/form-data", "--b\r\n\r\n\r\n--b--"),
        ("text/plain", "{}"),
    ] {
        assert_all(true, kind, &[(body, body)]);
        assert_all(false, kind, &[(body, &format!("{body} "))]);
    }
    assert!(!is_same((JSON, "{}"), ("application/merge-patch+json", "{ }")));
}

#[test]
fn a_deep_body_counts_by_its_bytes_and_a_wide_one_by_its_meaning() {
    for (depth, is_read) in [(128, true), (129, false), (300_000, false)] {
        for (open, close) in [("[", "]"), (r#"{"":"#, "}")] {
            let deep = format!("{}1{}", open.repeat(depth), close.repeat(depth));
            assert!(is_same((JSON, &deep), (JSON, &deep)));
            assert_eq!(is_same((JSON, &deep), (JSON, &format!(" {deep}"))), is_read);
        }
    }
    let mut members = Vec::from_iter((0..50_000).map(|n| format!(r#""{n}":{n}"#)));
    let forward = format!("{{{}}}", members.join(","));
    members.reverse();
    assert!(is_same((JSON, &forward), (JSON, &format!("{{{}}}", members.join(", ")))));
}

#[tokio::test]
async fn a_client_that_builds_its_multipart_form_anew_is_replayed() {
    use reqwest::multipart::{Form, Part};

    let shop = Shop::new();
    let server = shop.open(in_memory()).await;
    let upload = async |fields: [(&'static str, &'static str, &'static str); 3]| {
        let form = fields.into_iter().fold(Form::new(), |form, (name, file, content)| {
            form.part(name, Part::text(content).file_name(file))
        });
        send(server.post("/orders", "k").multipart(form)).await
    };
    let (a, b1, b2) = (("a", "a.txt", "\r\n--x"), ("b", "1.txt", "1"), ("b", "2.txt", "2"));
    let first = upload([a, b1, b2]).await;
    for same in [[a, b1, b2], [b1, a, b2]] {
        assert_eq!(upload(same).await, first.replayed());
    }
    for other in [[a, b2, b1], [a, b1, ("b", "3.txt", "2")], [a, b1, ("b", "2.txt", "2 ")]] {
        upload(other).await.assert_error(409, "idempotency_key_conflict");
    }
    assert_eq!(shop.runs(), 1);
}

/// From few letters, so that two values are often nearly the same.
fn values() -> impl Strategy<Value = Value> {
    let text = || "[a\"\\\\,:\\]]{0,2}";
    let leaf = prop_oneof![
        Just(Value::Null),
        (0..3).prop_map(Value::from),
        text().prop_map(Value::from),
        Just("long".repeat(40).into()),
    ];
    leaf.prop_recursive(3, 12, 3, move |inner| {
        let members = prop::collection::vec((text(), inner.clone()), 0..3);
        let list = prop::collection::vec(inner, 0..3);
        prop_oneof![list.prop_map(Value::from), members.prop_map(Value::from_iter)]
    })
}

fn backwards(value: &Value) -> String {
    match value {
        Value::Array(list) => {
            format!("[ {} ]", Vec::from_iter(list.iter().map(backwards)).join(" ,"))
        }
        Value::Object(members) => {
            let member = |(name, value): (&String, _)| format!("{name:?} : {}", backwards(value));
            format!("{{\n{}}}", Vec::from_iter(members.iter().rev().map(member)).join(",\t"))
        }
        other => other.to_string(),
    }
}

proptest! {
    #[test]
    fn two_json_bodies_are_the_same_if_their_values_are(a in values(), b in values()) {
        prop_assert!(is_same((JSON, &a.to_string()), (JSON, &backwards(&a))));
        prop_assert_eq!(is_same((JSON, &a.to_string()), (JSON, &backwards(&b))), a == b);
    }
}
