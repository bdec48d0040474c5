//! The responses on which the decoders are compared, beyond those that a server sends.

use api_error_catalog::Catalog;
use api_error_catalog::bytes::Bytes;
use api_error_catalog::http::{HeaderValue, Response, StatusCode};
use serde_json::{Value, json};

fn response(status: u16, headers: &[(&str, &str)], body: impl Into<Bytes>) -> Response<Bytes> {
    let head = Response::builder().status(status);
    let head =
        headers.iter().fold(head, |head, &(name, value)| head.header(name, value.as_bytes()));
    head.body(body.into()).unwrap()
}

/// A body for each code, as the encoder writes it into the OpenAPI document.
pub fn examples(catalog: &Catalog) -> Vec<Response<Bytes>> {
    let document: Value = serde_json::from_str(&catalog.openapi()).unwrap();
    let mut responses = Vec::new();
    for (status, declared) in document["components"]["responses"].as_object().unwrap() {
        let status = status.replace("XX", "02").parse().unwrap();
        let examples = declared["content"]["application/json"]["examples"].as_object().unwrap();
        responses
            .extend(examples.values().map(|it| response(status, &[], it["value"].to_string())));
    }
    responses
}

/// The response as a proxy, or a newer server, may have changed it. Each `turn` damages other
/// values of the body.
pub fn damaged((sent, turn): (&Response<Bytes>, usize)) -> Vec<Response<Bytes>> {
    let text = str::from_utf8(sent.body()).unwrap();
    let with_body = |body: Vec<u8>| sent.clone().map(|_| Bytes::from(body));
    let with = |change: &dyn Fn(&mut Response<Bytes>)| {
        let mut response = sent.clone();
        change(&mut response);
        response
    };
    let latin_1 =
        text.replace(' ', "\u{1}").bytes().map(|it| if it == 1 { 0xe9 } else { it }).collect();
    let mut all = vec![
        with_body(format!("\u{feff}{text}").into()),
        with_body(text.as_bytes()[..text.len() / 2].into()),
        with_body(text.replace("_not_found", "_mislaid").replace("invalid", "new").into()),
        with_body(latin_1),
        with(&|it| {
            _ = it.headers_mut().insert("idempotent-replayed", HeaderValue::from_static("true"))
        }),
        with(&|it| _ = it.headers_mut().remove("retry-after")),
        with(&|it| it.headers_mut().clear()),
        with(&|it| {
            sent.headers()
                .iter()
                .for_each(|(name, value)| _ = it.headers_mut().append(name, value.clone()))
        }),
        with(&|it| {
            *it.status_mut() =
                StatusCode::from_u16([502, 501, 522, 200, 409, 429, 302][turn % 7]).unwrap()
        }),
    ];
    if let Ok(body) = serde_json::from_str(text) {
        all.push(with_body(with_floats(&body).to_string().into()));
        all.extend(with_odd_values(&body, turn).map(|body| with_body(body.to_string().into())));
    }
    all
}

fn with_floats(value: &Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.iter().map(with_floats).collect(),
        Value::Object(members) => members.iter().map(|(key, it)| (key, with_floats(it))).collect(),
        other => other.clone(),
    }
}

/// Some of the bodies in which one value is replaced, or one list reversed.
fn with_odd_values(body: &Value, turn: usize) -> impl Iterator<Item = Value> {
    fn pointers(value: &Value, own: String) -> Vec<String> {
        let keys = value.as_object().into_iter().flatten();
        let keys = keys.map(|(key, it)| (key.replace('~', "~0").replace('/', "~1"), it));
        let items =
            (0..).zip(value.as_array().into_iter().flatten()).map(|(n, it)| (format!("{n}"), it));
        let inner = keys.chain(items).flat_map(|(step, it)| pointers(it, format!("{own}/{step}")));
        inner.chain([own.clone()]).collect()
    }
    let odd = json!([null, true, 7, -1.5, "", "7", "#/%ff", "2s", [], {}, ["a", 1], [{}], { "a": ["b"] }]);
    let (all, odd) = (pointers(body, String::new()), odd.as_array().unwrap().clone());
    (8 * turn..8 * (turn + 1)).map(move |draw| {
        let mut body = body.clone();
        match body.pointer_mut(&all[draw * 7 % all.len()]).unwrap() {
            Value::Array(items) if draw % 2 == 0 => items.reverse(),
            value => *value = odd[draw % odd.len()].clone(),
        }
        body
    })
}

pub fn foreign() -> Vec<Response<Bytes>> {
    let id = [("X-Request-Id", "from-the-header")];
    let wrong_types = r#"{"error":{"code":[],"message":7,"details":3},"code":{},"errors":[null]}"#;
    let bodies = ["", "<h1>Bad Gateway</h1>", "null", "[]", "7", "\"text\"", "{}", wrong_types];
    let mut responses: Vec<_> = bodies.map(|body| response(502, &id, body)).into();
    // A number for a code, and a field's messages in both shapes, where the presets have them.
    let fields =
        json!({ "vat": "is missing", "zip": ["a", "b"], "retryAfter": "x", "odd": ["a", 1] });
    for code in
        [json!(4041), json!("invalid"), json!("VALIDATION_ERROR"), json!("validation_error")]
    {
        let inner = json!({ "code": code, "details": fields, "fields": fields, "issues": [{ "rule": 17 }] });
        responses.push(response(400, &[], json!({ "error": inner }).to_string()));
        responses.push(response(400, &[], inner.to_string()));
    }
    responses.push(response(413, &[], &b"\xff\xfe{"[..]));
    responses.push(response(400, &[], "[".repeat(100_000)));
    responses
}

/// What is read alike under any envelope, and so is tried only with the default one.
pub fn oddities() -> Vec<Response<Bytes>> {
    let mut responses: Vec<_> =
        (400..430).chain(499..531).chain([599]).map(|it| response(it, &[], "")).collect();
    responses.push(response(400, &[], r#"{"error":{"message":"cut \ud83e"}}"#));
    responses.push(response(400, &[], r#"{"error":{"code":"a"},"\u0065rror":{"title":"m"}}"#));
    let date = ("Date", "Sun, 06 Nov 1994 08:49:30 GMT");
    for wait in [
        "2",
        "0.5",
        "9999999999",
        "-5",
        "inf",
        "1e3",
        "soon",
        "120, 120",
        "2,9 , never",
        "never, 9",
        "Sun, 06 Nov 1994 08:49:37 GMT",
        "Sun, 06 Nov 1994 08:49:37 GMT, 5",
        "Sunday, 06-Nov-94 08:49:37 GMT",
        "Monday, 06-Nov-00 08:49:37 GMT",
        "Sun Nov  6 08:49:37 1994",
        "Sun Nov 06 08:49:37 1994",
        "Sat, 05 Nov 1994 08:49:37 GMT",
        // None of these is an HTTP date.
        "Nov 6, 1994",
        "Sun, 6",
        "Sun, 6 Nov 1994 08:49:37 GMT",
        "Sun,  6 Nov 1994 08:49:37 GMT",
        "Mon, 06 Nov 1994 08:49:37 GMT",
        "Thu, 31 Nov 1994 08:49:37 GMT",
        "Sun, 06 Nov 1994 08:49:60 GMT",
        "Sun, 06 nov 1994 08:49:37 GMT",
        "Sun, 06 Nov 1994 08:49:37 +0000",
        "Sun, 06 Nov 94 08:49:37 GMT",
        "Sunday, 06-Nov-1994 08:49:37 GMT",
        "Sun Nov 6 08:49:37 1994",
        "1994-11-06T08:49:37Z",
    ] {
        responses.push(response(503, &[("Retry-After", wait), date], ""));
    }
    for headers in [
        [("X-Request-Id", "a"), ("X-Request-Id", "b")],
        [("X-Request-Id", "é"), ("Request-Id", ", c")],
        [("Idempotent-Replayed", "false"), ("Idempotent-Replayed", "TRUE")],
        [("Retry-After", "2"), ("Retry-After", "9")],
    ] {
        responses.push(response(503, &headers, ""));
    }
    responses
}
