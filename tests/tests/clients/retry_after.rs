//! Reading `Retry-After`.

use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Attempt, Decision, Method, Received, StopReason};
use api_error_catalog_tests::apis::matrix::MatrixError;
use api_error_catalog_tests::apis::nested::NestedError;

use crate::{read, response};

const DATE: (&str, &str) = ("date", "Sun, 06 Nov 1994 08:49:07 GMT");

fn limited(headers: &[(&str, &str)], body: &str) -> Received {
    Received::new(NestedError::CATALOG, &response(429, headers, body))
}

fn wait(value: &str) -> Option<Duration> {
    limited(&[("retry-after", value), DATE], "").retry_after()
}

#[test]
fn seconds_may_have_a_fraction() {
    for (value, millis) in [("0", 0), ("120", 120_000), ("007", 7000), (" 3 ", 3000), ("0.5", 500)]
    {
        assert_eq!(wait(value), Some(Duration::from_millis(millis)), "{value}");
    }
    assert_eq!(wait("1.0000000019999"), Some(Duration::new(1, 1)));
}

#[test]
fn each_date_form_is_measured_against_the_responses_date() {
    for date in [
        "Sun, 06 Nov 1994 08:49:37 GMT",
        "Sunday, 06-Nov-94 08:49:37 GMT",
        "Sun Nov  6 08:49:37 1994",
    ] {
        assert_eq!(wait(date), Some(Duration::from_secs(30)), "{date}");
    }
}

#[test]
fn without_a_readable_date_the_clients_clock_counts() {
    let then = httpdate::parse_http_date("Fri, 31 Dec 9999 00:00:00 GMT").unwrap();
    let left = || then.duration_since(SystemTime::now()).unwrap();
    for date in [("server", "any"), ("date", "yesterday")] {
        let before = left();
        let wait = limited(&[("retry-after", "Fri, 31 Dec 9999 00:00:00 GMT"), date], "");
        assert!((left()..=before).contains(&wait.retry_after().unwrap()));
        assert_eq!(limited(&[("retry-after", DATE.1), date], "").retry_after(), None);
    }
}

#[test]
fn anything_else_is_ignored() {
    let past = "Sun, 06 Nov 1994 08:49:06 GMT";
    let impossible = "Thu, 31 Nov 1994 08:49:37 GMT";
    for value in
        [past, impossible, "-5", "+5", "inf", "NaN", "1e3", "", ".", "5.", "1.2.3", "5 s", "五"]
    {
        assert_eq!(wait(value), None, "{value}");
    }
}

#[test]
fn a_huge_delay_stops_and_is_exposed() {
    let beyond_u64 = "9".repeat(40);
    for (value, delay) in
        [("9999999999", Duration::from_secs(9_999_999_999)), (&beyond_u64, Duration::MAX)]
    {
        let decision =
            limited(&[("retry-after", value)], "").retry_decision(Attempt::new(1, &Method::GET));
        assert_eq!(decision, Decision::Stop(StopReason::RetryAfterTooLong(delay)));
    }
}

#[test]
fn of_several_headers_the_longest_counts() {
    let headers = [("retry-after", "2"), ("retry-after", "9"), ("retry-after", "never")];
    assert_eq!(limited(&headers, "").retry_after(), Some(Duration::from_secs(9)));
}

#[test]
fn the_envelopes_slot_counts_when_no_header_does() {
    let body = r#"{"error":{"code":"RATE_LIMITED","details":{"retryAfter":4}}}"#;
    let seconds = |headers| limited(headers, body).retry_after().unwrap().as_secs();
    assert_eq!(seconds(&[]), 4);
    assert_eq!(seconds(&[("retry-after", "soon")]), 4);
    assert_eq!(seconds(&[("retry-after", "1")]), 1);

    let slot = |json: &str| {
        read::<MatrixError>(429, format!(r#"{{"retry_after_ms":{json}}}"#)).retry_after()
    };
    assert_eq!(slot("1500"), Some(Duration::from_millis(1500)));
    assert_eq!(slot("2e3"), Some(Duration::from_secs(2)));
    assert!(slot("1e999").unwrap().as_secs() > 9_999_999_999);
    for wrong in ["-5", "\"5\"", "null", "[5]", "true"] {
        assert_eq!(slot(wrong), None, "{wrong}");
    }
}

#[test]
fn a_joined_header_is_read_as_the_repeated_one() {
    let (soon, late) = ("Sun, 06 Nov 1994 08:49:37 GMT", "Sunday, 06-Nov-94 08:50:07 GMT");
    for (values, seconds) in
        [(["120", "120"], 120), (["never", "9"], 9), ([late, soon], 60), ([soon, "5"], 30)]
    {
        let repeated = limited(&[("retry-after", values[0]), ("retry-after", values[1]), DATE], "");
        assert_eq!(repeated.retry_after(), Some(Duration::from_secs(seconds)), "{values:?}");
        assert_eq!(wait(&values.join(", ")), repeated.retry_after(), "{values:?}");
    }
    let two_dates = format!("{}, {soon}", DATE.1);
    assert_eq!(
        limited(&[("retry-after", late), ("date", &two_dates)], "")
            .retry_after()
            .unwrap()
            .as_secs(),
        60
    );
}

#[test]
fn no_part_of_what_is_nearly_a_date_is_a_wait() {
    for value in [
        "Nov 6, 1994",
        "6 november, 1994",
        "Sun, 6",
        "Sun, 6 Nov 1994 08:49:37 GMT",
        "Mon, 06 Nov 1994 08:49:37 GMT",
    ] {
        assert_eq!(wait(value), None, "{value}");
    }
}
