//! What the Rust client makes of a response.

use api_error_catalog::bytes::Bytes;
use api_error_catalog::http::Response;
use api_error_catalog::{Attempt, Catalog, Decision, Issue, Jitter, Received, StopReason};
use serde_json::{Value, json};

/// HTTP clients give headers so, and JSON can hold any bytes so.
fn latin_1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// A module must narrow the code of a response that `is_as_sent`, if Rust knows it.
pub fn case(catalog: &'static Catalog, response: &Response<Bytes>, is_as_sent: bool) -> Value {
    let received = Received::new(catalog, response);
    let headers = response.headers().iter();
    let headers = headers.map(|(name, value)| json!([name.as_str(), latin_1(value.as_bytes())]));
    json!({
        "status": response.status().as_u16(),
        "headers": Value::from_iter(headers),
        "body": latin_1(response.body()),
        "read": {
            "rawCode": received.code(),
            "message": received.message(),
            "title": received.title(),
            "docsUrl": received.docs_url(),
            "requestId": received.request_id(),
            "tag": received.tag("type"),
            "details": received.details(),
            "issues": Value::from_iter(received.issues().iter().map(issue)),
            "replayed": received.is_replayed(),
            "retry": received.retry().as_str(),
            "retryAfterMs": received.retry_after().map(|wait| (wait.as_secs_f64() * 1000.0).round()),
            "userMessage": received.entry().and_then(|it| it.user_message()).unwrap_or("default"),
        },
        "isKnown": received.code().is_some_and(|code| catalog.find(code).is_some()),
        "isAsSent": is_as_sent,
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
