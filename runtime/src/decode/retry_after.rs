//! The wait that a response asks for (RFC 9110, 10.2.3).

use std::iter;
use std::time::{Duration, SystemTime};

use http::header::{DATE, RETRY_AFTER};
use http::{HeaderMap, HeaderName};
use httpdate::parse_http_date;

use super::headers;
use crate::model::platform;

const DAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// Of several waits, the longest counts.
#[inline]
pub(super) fn of_headers(headers: &HeaderMap) -> Option<Duration> {
    headers.contains_key(RETRY_AFTER).then(|| longest(headers))?
}

fn longest(headers: &HeaderMap) -> Option<Duration> {
    let values = values(headers, RETRY_AFTER);
    // In `Nov 6, 1994` the number is no wait.
    let has_numbers = !values.iter().any(|text| is_near_miss(text));
    let numbers = values.iter().filter(|_| has_numbers).filter_map(|text| seconds(text));
    // By the server's clock where there is one, because the client's may be far off.
    let now = || server_time(headers).or_else(platform::now);
    numbers.chain(dates(&values).max().and_then(|then| then.duration_since(now()?).ok())).max()
}

/// When the response was sent, according to its `Date` header.
pub(super) fn server_time(headers: &HeaderMap) -> Option<SystemTime> {
    dates(&values(headers, DATE)).next()
}

/// The latest date in `Retry-After`, past or not.
pub(super) fn date(headers: &HeaderMap) -> Option<SystemTime> {
    dates(&values(headers, RETRY_AFTER)).max()
}

/// A header's members, where the comma after the name of a day parts none.
fn values(headers: &HeaderMap, name: HeaderName) -> Vec<String> {
    let is_day = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii_alphabetic())
            && text
                .get(..3)
                .is_some_and(|start| DAYS.iter().any(|it| it.eq_ignore_ascii_case(start)))
    };
    let mut values: Vec<String> = Vec::new();
    for member in headers::members(headers, name) {
        match values.last_mut().filter(|last| is_day(last)) {
            Some(day) => day.extend([", ", member]),
            None => values.push(member.to_owned()),
        }
    }
    values
}

fn dates(values: &[String]) -> impl Iterator<Item = SystemTime> {
    values.iter().filter_map(|text| parse_http_date(text).ok())
}

/// Whether the text names a day or a month, and is no HTTP date.
fn is_near_miss(text: &str) -> bool {
    let is_name = |three: &[u8]| {
        DAYS.iter().chain(&MONTHS).any(|name| name.as_bytes().eq_ignore_ascii_case(three))
    };
    text.as_bytes().windows(3).any(is_name) && parse_http_date(text).is_err()
}

/// A JSON number as that many seconds.
pub(super) fn of_number(number: &str) -> Option<Duration> {
    seconds(number).or_else(|| {
        let with_exponent = number.parse().ok().filter(|number: &f64| *number >= 0.0)?;
        Some(Duration::try_from_secs_f64(with_exponent).unwrap_or(Duration::MAX))
    })
}

/// Reads `120` or `0.5`. A number too large to hold is still a request to stay away.
pub(super) fn seconds(text: &str) -> Option<Duration> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    if !(is_digits(whole) && is_digits(fraction)) {
        return None;
    }
    let nine_digits = fraction.bytes().chain(iter::repeat(b'0')).take(9);
    let nanos = nine_digits.fold(0, |nanos, digit| nanos * 10 + u32::from(digit - b'0'));
    Some(whole.parse().map_or(Duration::MAX, |whole| Duration::new(whole, nanos)))
}
