//! The wait that a response asks for (RFC 9110, 10.2.3).

use std::iter;
use std::time::{Duration, SystemTime};

use http::HeaderMap;
use http::header::{DATE, RETRY_AFTER};
use serde_json::value::RawValue;

/// Of several `Retry-After` headers, the longest counts.
pub(super) fn of_headers(headers: &HeaderMap) -> Option<Duration> {
    let values = headers.get_all(RETRY_AFTER).iter().filter_map(|value| value.to_str().ok());
    values.filter_map(|text| seconds(text.trim()).or_else(|| until(text, headers))).max()
}

/// The latest date in `Retry-After`, past or not.
pub(super) fn date(headers: &HeaderMap) -> Option<SystemTime> {
    let values = headers.get_all(RETRY_AFTER).iter().filter_map(|value| value.to_str().ok());
    values.filter_map(|text| httpdate::parse_http_date(text).ok()).max()
}

/// A JSON number as that many seconds.
pub(super) fn of_number(json: &RawValue) -> Option<Duration> {
    seconds(json.get()).or_else(|| {
        let with_exponent = json.get().parse().ok().filter(|number: &f64| *number >= 0.0)?;
        Some(Duration::try_from_secs_f64(with_exponent).unwrap_or(Duration::MAX))
    })
}

/// Reads `120` or `0.5`. A number too large to hold is still a request to stay away.
fn seconds(text: &str) -> Option<Duration> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    if !(is_digits(whole) && is_digits(fraction)) {
        return None;
    }
    let nine_digits = fraction.bytes().chain(iter::repeat(b'0')).take(9);
    let nanos = nine_digits.fold(0, |nanos, digit| nanos * 10 + u32::from(digit - b'0'));
    Some(whole.parse().map_or(Duration::MAX, |whole| Duration::new(whole, nanos)))
}

/// Measures by the server's clock where it can, because the client's may be far off.
fn until(date: &str, headers: &HeaderMap) -> Option<Duration> {
    let then = httpdate::parse_http_date(date).ok()?;
    let sent =
        headers.get(DATE).and_then(|date| httpdate::parse_http_date(date.to_str().ok()?).ok());
    then.duration_since(sent.unwrap_or_else(SystemTime::now)).ok()
}
