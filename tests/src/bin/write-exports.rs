//! Fills a directory for `.ci/check-exports`: each catalog's modules and OpenAPI document, and
//! responses with what the Rust client makes of them.

use std::path::PathBuf;
use std::{env, fs};

use api_error_catalog::bytes::Bytes;
use api_error_catalog::http::Response;
use api_error_catalog::{
    ApiErrorCatalog, Attempt, Catalog, Decision, Issue, Jitter, Received, StopReason, envelope,
};
use api_error_catalog_tests::samples::{apis, suites};
use serde_json::{Value, json};

#[derive(Debug, ApiErrorCatalog)]
enum Empty {}

envelope! {
    struct PlainProblem { "type": docs_url, "title": title, ..details }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = PlainProblem, docs_url = "https://example.com/problems/{code}")]
enum Linked {
    #[api_error(status = 429, retry = never)]
    OutOfCredit(#[api_error(detail = "balance")] u32),
}

fn main() {
    let directory = PathBuf::from(env::args_os().nth(1).expect("usage: write-exports DIRECTORY"));
    let mut catalogs = vec![
        ("empty".to_owned(), Empty::CATALOG, Vec::new()),
        ("linked".to_owned(), Linked::CATALOG, vec![Linked::OutOfCredit(3).to_response()]),
    ];
    catalogs.extend(apis().map(|(name, it)| (format!("api_{name}"), it, examples(it))));
    for suite in suites() {
        let responses = suite.responses.into_iter().map(|(_, response)| response).collect();
        catalogs.push((suite.name.to_owned(), suite.catalog, responses));
    }

    for (name, catalog, sent) in catalogs {
        let damaged: Vec<_> = sent.iter().flat_map(damaged).collect();
        let responses = sent.into_iter().chain(damaged).chain(foreign());
        let cases: Value = responses.map(|response| case(catalog, &response)).collect();
        for (extension, contents) in [
            ("ts", catalog.typescript()),
            ("py", catalog.python()),
            ("openapi.json", catalog.openapi()),
            ("cases.json", cases.to_string()),
        ] {
            fs::write(directory.join(format!("{name}.{extension}")), contents).unwrap();
        }
    }
}

fn response(status: u16, headers: &[(&str, &str)], body: impl Into<Bytes>) -> Response<Bytes> {
    let head = Response::builder().status(status);
    let head = headers.iter().fold(head, |head, &(name, value)| head.header(name, value));
    head.body(body.into()).unwrap()
}

/// A body for each code, as the encoder writes it into the OpenAPI document.
fn examples(catalog: &Catalog) -> Vec<Response<Bytes>> {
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

/// The response as a proxy, or a newer server, may have changed it.
fn damaged(sent: &Response<Bytes>) -> Vec<Response<Bytes>> {
    let (status, body) = (sent.status().as_u16(), str::from_utf8(sent.body()).unwrap());
    vec![
        response(status, &[], format!("\u{feff}{body}")),
        response(status, &[], sent.body().slice(..body.len() / 2)),
        response(status, &[], body.replace("_not_found", "_mislaid")),
        response(status, &[("Idempotent-Replayed", "true")], body.to_owned()),
        response(502, &[], body.to_owned()),
        response(501, &[], body.to_owned()),
    ]
}

fn foreign() -> Vec<Response<Bytes>> {
    let id = [("X-Request-Id", "from-the-header")];
    let wrong_types = r#"{"error":{"code":[],"message":7,"details":3},"code":{},"errors":[null]}"#;
    let bodies = ["", "<h1>Bad Gateway</h1>", "null", "[]", "7", "\"text\"", "{}", wrong_types];
    let mut responses: Vec<_> = bodies.map(|body| response(502, &id, body)).into();
    responses.push(response(413, &[], &b"\xff\xfe{"[..]));
    responses.push(response(400, &[], "[".repeat(100_000)));
    responses.extend([401, 404, 408, 429, 500, 501].map(|status| response(status, &[], "")));
    for wait in [
        "2",
        "0.5",
        "9999999999",
        "-5",
        "inf",
        "soon",
        "Sun, 06 Nov 1994 08:49:37 GMT",
        "Sunday, 06-Nov-94 08:49:37 GMT",
        "Sun Nov  6 08:49:37 1994",
        "Sat, 05 Nov 1994 08:49:37 GMT",
    ] {
        let headers = [("Retry-After", wait), ("Date", "Sun, 06 Nov 1994 08:49:30 GMT")];
        responses.push(response(503, &headers, ""));
    }
    responses
}

fn case(catalog: &'static Catalog, response: &Response<Bytes>) -> Value {
    let received = Received::new(catalog, response);
    let headers = response.headers().iter();
    let headers = headers.map(|(name, value)| (name.as_str(), value.to_str().unwrap()));
    json!({
        "status": response.status().as_u16(),
        "headers": Value::from_iter(headers),
        "body": &response.body()[..],
        "read": {
            "rawCode": received.code(),
            "message": received.message(),
            "title": received.title(),
            "docsUrl": received.docs_url(),
            "requestId": received.request_id(),
            "tag": received.tag("type"),
            "details": received.details(),
            "issues": Value::from_iter(received.issues().iter().map(issue)),
            "retry": received.retry().as_str(),
            "retryAfterMs": received.retry_after().map(|wait| wait.as_millis() as u64),
            "userMessage": received.entry().and_then(|it| it.user_message()).unwrap_or("default"),
        },
        "isKnown": received.code().is_some_and(|code| catalog.find(code).is_some()),
        "decisions": decisions(catalog, &received),
    })
}

fn issue(issue: &Issue) -> Value {
    json!({
        "path": Vec::from_iter(issue.path()),
        "field": issue.field(),
        "message": issue.message(),
        "code": issue.get_code(),
        "location": issue.get_location(),
    })
}

/// Each attempt, with the milliseconds to wait or the name of the decision.
fn decisions(catalog: &Catalog, received: &Received) -> Vec<Value> {
    let attempts = [
        (1, "GET", false, false, false),
        (2, "PUT", false, true, true),
        (3, "DELETE", false, false, false),
        (4, "GET", false, false, false),
        (5, "GET", false, false, false),
        (1, "POST", false, false, false),
        (1, "PATCH", true, false, true),
        (1, "POST", false, false, true),
    ];
    let decide =
        |(number, method, has_key, reauthenticated, repeatable_only): (_, &str, _, _, _)| {
            let attempt = Attempt::new(number, &method.parse().unwrap());
            let attempt = if has_key { attempt.with_idempotency_key() } else { attempt };
            let attempt = if reauthenticated { attempt.reauthenticated() } else { attempt };
            let policy = catalog.retry_policy().with_jitter(Jitter::Fixed(0.5));
            let policy = policy.with_repeatable_only(repeatable_only);
            let decision = match received.retry_decision_with(&policy, attempt) {
                Decision::Wait(wait) => json!((wait.as_secs_f64() * 1000.0).round() as u64),
                Decision::Reauthenticate => json!("reauthenticate"),
                Decision::Stop(reason) => json!(name(reason)),
            };
            json!([number, method, has_key, reauthenticated, repeatable_only, decision])
        };
    attempts.map(decide).into()
}

fn name(reason: StopReason) -> &'static str {
    match reason {
        StopReason::NotRetryable => "not_retryable",
        StopReason::NeedsFix => "needs_fix",
        StopReason::AlreadyReauthenticated => "already_reauthenticated",
        StopReason::NotRepeatable => "not_repeatable",
        StopReason::AttemptsExhausted(_) => "attempts_exhausted",
        StopReason::RetryAfterTooLong(_) => "retry_after_too_long",
        StopReason::Replayed => "replayed",
        other => panic!("only the retrying client stops for {other:?}"),
    }
}
