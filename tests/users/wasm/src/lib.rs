//! Each `test_*` function is a test, which `run.mjs` calls in an instance of its own.

use std::ffi::{CString, c_char};
use std::panic;
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};

use api_error_catalog::http::Response;
use api_error_catalog::{
    ApiErrorCatalog, Attempt, Decision, Issues, Jitter, Method, Received, envelope,
};

envelope! {
    struct Timed {
        "code": code,
        "wait": retry_after,
        "issues": issues { "path": path, "message": message },
        ..details
    }
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, envelope = Timed, backoff(max_attempts = 5, base_ms = 100, cap_ms = 30_000))]
enum ApiError {
    /// No order has this id.
    #[api_error(status = 404)]
    OrderNotFound {
        #[api_error(detail)]
        id: u64,
    },
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 429)]
    Closed(#[api_error(retry_after)] Option<SystemTime>),
    #[api_error(status = 500)]
    Internal,
}

const NOON: &str = "Thu, 01 Jan 2026 12:00:00 GMT";
const A_MINUTE_EARLIER: &str = "Thu, 01 Jan 2026 11:59:00 GMT";
const CLOSED: &str = r#"{"code":"closed"}"#;
const INTERNAL: &str = r#"{"code":"internal"}"#;

fn noon() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_767_268_800)
}

fn receive(status: u16, headers: &[(&str, &str)], body: &str) -> Received {
    let head = Response::builder().status(status);
    let head = headers.iter().fold(head, |head, &(name, value)| head.header(name, value));
    Received::new(ApiError::CATALOG, &head.body(body).unwrap())
}

fn first_get() -> Attempt {
    Attempt::new(1, &Method::GET)
}

fn wait(decision: Decision) -> Duration {
    let Decision::Wait(wait) = decision else { panic!("{decision:?} is not a wait") };
    wait
}

#[unsafe(no_mangle)]
extern "C" fn test_an_error_is_sent_and_decoded() {
    let error = ApiError::OrderNotFound { id: u64::MAX };
    let response = error.to_response();
    assert_eq!(
        response.body(),
        r#"{"code":"order_not_found","wait":null,"issues":[],"id":18446744073709551615}"#
    );
    assert_eq!(Received::new(ApiError::CATALOG, &response).typed(), Some(error));
}

#[unsafe(no_mangle)]
extern "C" fn test_a_date_counts_from_the_date_header() {
    let received = receive(429, &[("retry-after", NOON), ("date", A_MINUTE_EARLIER)], CLOSED);
    assert_eq!(received.retry_after(), Some(Duration::from_secs(60)));
}

#[unsafe(no_mangle)]
extern "C" fn test_a_date_without_a_date_header_gives_the_backoff() {
    let received = receive(429, &[("retry-after", NOON)], CLOSED);
    assert_eq!(received.retry_after(), None);
    let policy = ApiError::CATALOG.retry_policy().with_jitter(Jitter::None);
    assert_eq!(wait(received.retry_decision_with(&policy, first_get())).as_millis(), 200);
    assert_eq!(received.typed(), Some(ApiError::Closed(Some(noon()))));
}

#[unsafe(no_mangle)]
extern "C" fn test_seconds_become_a_time_only_with_a_date_header() {
    let dated = receive(429, &[("retry-after", "60"), ("date", A_MINUTE_EARLIER)], CLOSED);
    assert_eq!(dated.typed(), Some(ApiError::Closed(Some(noon()))));

    let undated = receive(429, &[("retry-after", "60")], CLOSED);
    assert_eq!(undated.retry_after(), Some(Duration::from_secs(60)));
    assert_eq!(undated.typed(), Some(ApiError::Closed(None)));
}

#[unsafe(no_mangle)]
extern "C" fn test_a_time_is_sent_as_a_date_and_not_as_seconds() {
    let error = ApiError::Closed(Some(noon()));
    let response = error.to_response();
    assert_eq!(response.headers()["retry-after"], NOON);
    assert_eq!(response.body(), r#"{"code":"closed","wait":null,"issues":[]}"#);
    assert_eq!(error.retry_after(), None);
    assert!(wait(error.retry_decision(first_get())) <= Duration::from_millis(400));
}

#[unsafe(no_mangle)]
extern "C" fn test_the_page_is_written() {
    assert!(ApiError::CATALOG.markdown().contains("No order has this id."));
    assert!(ApiError::CATALOG.markdown_table().contains("| `closed` | 429 |"));
}

/// A `usize` has 32 bits here, and the stack has 1 MiB.
#[unsafe(no_mangle)]
extern "C" fn test_huge_numbers_and_deep_bodies_are_read() {
    let huge = "18446744073709551615";
    let far = format!(r#"{{"code":"invalid","issues":[{{"path":[{huge}],"message":"is far"}}]}}"#);
    assert_eq!(receive(422, &[], &far).issues().as_slice()[0].message(), "is far");

    let closed = receive(429, &[("retry-after", huge), ("date", NOON)], CLOSED);
    assert!(matches!(closed.retry_decision(first_get()), Decision::Stop(_)));
    assert_eq!(closed.typed(), Some(ApiError::Closed(None)));

    for depth in [100, 100_000] {
        let nested = "[".repeat(depth) + &"]".repeat(depth);
        let deep = receive(404, &[], &format!(r#"{{"code":"order_not_found","id":{nested}}}"#));
        assert_eq!(deep.typed::<ApiError>(), None);
    }
}

#[unsafe(no_mangle)]
extern "C" fn test_a_share_from_the_host_gives_an_exact_wait() {
    let policy = ApiError::CATALOG.retry_policy().with_jitter(Jitter::Fixed(0.5));
    assert_eq!(wait(ApiError::Internal.retry_decision_with(&policy, first_get())).as_millis(), 300);
}

/// The milliseconds to wait after a server error that has this request id.
#[unsafe(no_mangle)]
extern "C" fn wait_after(request_id: u32) -> f64 {
    let received = receive(500, &[("x-request-id", &request_id.to_string())], INTERNAL);
    wait(received.retry_decision(first_get())).as_secs_f64() * 1000.0
}

static PANIC: OnceLock<CString> = OnceLock::new();

/// A panic has nowhere to print, so this keeps its text for `panic_text`.
#[unsafe(no_mangle)]
extern "C" fn keep_panics() {
    panic::set_hook(Box::new(|panic| _ = PANIC.set(CString::new(panic.to_string()).unwrap())));
}

#[unsafe(no_mangle)]
extern "C" fn panic_text() -> *const c_char {
    PANIC.get().map_or(c"a trap without a panic", CString::as_c_str).as_ptr()
}
