//! Each API's published bodies, statuses, headers and retry rules.

mod flagged;
mod flat;
mod minimal;
mod nested;
mod own_shapes;
mod problem;
mod tagged;

use std::fmt::Write as _;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Attempt, Decision, Jitter, Method, Retry, StopReason};

/// An error, with the status, code and retry class that its API publishes.
type Row<E> = (E, u16, &'static str, Retry);

/// Checks that the rows are the whole catalog, and that each is answered and retried as published.
fn check<E: ApiErrorCatalog + serde::Serialize>(rows: &[Row<E>], code_at: &str) {
    let listed: Vec<_> = rows.iter().map(|(error, ..)| error.entry()).collect();
    assert_eq!(listed, E::CATALOG.entries().collect::<Vec<_>>());

    for (error, status, code, class) in rows {
        let response = error.to_response();
        assert_eq!((error.code(), error.status().as_u16()), (*code, *status));
        assert_eq!(response.status(), *status, "{code}");
        assert_eq!(response.headers()["content-type"], "application/json");
        assert_eq!(response.body(), &serde_json::to_string(error).unwrap());
        let body: serde_json::Value = serde_json::from_slice(response.body()).unwrap();
        assert_eq!(body.pointer(code_at).unwrap(), code);
        assert_eq!(error.retry(), *class, "{code}");

        let post = Attempt::new(1, &Method::POST);
        let attempts = [Attempt::new(1, &Method::GET), post, post.with_idempotency_key()];
        let expected = match class {
            Retry::Never | Retry::AfterFix => ["stop", "stop", "stop"],
            Retry::Reauthenticate => ["renew", "renew", "renew"],
            Retry::AfterDelay => ["wait", "wait", "wait"],
            Retry::Backoff => ["wait", "stop", "wait"],
        };
        let decided = attempts.map(|attempt| match error.retry_decision(attempt) {
            Decision::Wait(_) => "wait",
            Decision::Reauthenticate => "renew",
            Decision::Stop(_) => "stop",
        });
        assert_eq!(decided, expected, "{code}");
    }
}

/// Every response as it is sent for the request `req_1`.
fn responses<E: ApiErrorCatalog>(rows: &[Row<E>]) -> String {
    let mut text = String::new();
    for (error, ..) in rows {
        let response = error.render().request_id("req_1").to_response();
        write!(text, "{}", response.status().as_u16()).unwrap();
        for (name, value) in response.headers().iter().filter(|(name, _)| *name != "content-type") {
            write!(text, " [{name}: {}]", value.to_str().unwrap()).unwrap();
        }
        writeln!(text, " {}", str::from_utf8(response.body()).unwrap()).unwrap();
    }
    text
}

/// The waits of a GET in milliseconds, without jitter, and why they end.
fn waits<E: ApiErrorCatalog>(error: &E) -> (Vec<u128>, StopReason) {
    let policy = E::CATALOG.retry_policy().with_jitter(Jitter::None);
    let mut waits = Vec::new();
    loop {
        let attempt = Attempt::new(u32::try_from(waits.len()).unwrap() + 1, &Method::GET);
        match error.retry_decision_with(&policy, attempt) {
            Decision::Wait(wait) => waits.push(wait.as_millis()),
            Decision::Stop(reason) => return (waits, reason),
            Decision::Reauthenticate => panic!("{} is not retried by waiting", error.code()),
        }
    }
}

const fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}
