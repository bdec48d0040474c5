//! The decision for each class, attempt and policy.

use std::collections::HashSet;
use std::time::Duration;

use api_error_catalog::Decision::{Reauthenticate, Stop, Wait};
use api_error_catalog::{Attempt, Jitter, Method, Retry, RetryPolicy, StatusCode, StopReason};

const EXACT: RetryPolicy = RetryPolicy::new().with_jitter(Jitter::None);

const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn get(number: u32) -> Attempt {
    Attempt::new(number, &Method::GET)
}

#[test]
fn the_default_class_follows_from_the_status() {
    for status in 400..600 {
        let expected = match status {
            401 => Retry::Reauthenticate,
            429 => Retry::AfterDelay,
            408 | 500 | 502 | 503 | 504 => Retry::Backoff,
            _ => Retry::Never,
        };
        assert_eq!(Retry::for_status(StatusCode::from_u16(status).unwrap()), expected);
    }
}

#[test]
fn backoff_repeats_only_idempotent_methods_and_keyed_requests() {
    let decide = |attempt| EXACT.decide(Retry::Backoff, None, attempt);
    let attempt = |name: &str| Attempt::new(1, &name.parse().unwrap());
    for method in ["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"] {
        assert_eq!(decide(attempt(method)), Wait(ms(200)), "{method}");
    }
    for method in ["POST", "PATCH", "CONNECT", "PURGE"] {
        assert_eq!(decide(attempt(method)), Stop(StopReason::NotRepeatable), "{method}");
        assert_eq!(decide(attempt(method).with_idempotency_key()), Wait(ms(200)), "{method}");
        assert_eq!(EXACT.decide(Retry::AfterDelay, None, attempt(method)), Wait(ms(200)));
    }
}

#[test]
fn a_retry_after_does_not_make_a_final_error_retryable() {
    let decide = |class| EXACT.decide(class, Some(ms(1)), get(1));
    assert_eq!(decide(Retry::Never), Stop(StopReason::NotRetryable));
    assert_eq!(decide(Retry::AfterFix), Stop(StopReason::NeedsFix));
}

#[test]
fn credentials_are_renewed_once() {
    let decide = |attempt| EXACT.decide(Retry::Reauthenticate, None, attempt);
    assert_eq!(decide(get(1)), Reauthenticate);
    assert_eq!(decide(get(2).reauthenticated()), Stop(StopReason::AlreadyReauthenticated));
    assert_eq!(decide(get(5)), Stop(StopReason::AttemptsExhausted(5)));
}

#[test]
fn retry_after_beats_the_cap_up_to_the_longest_wait() {
    let decide = |wait| EXACT.decide(Retry::AfterDelay, Some(wait), get(1));
    assert_eq!(decide(ms(60_000)), Wait(ms(60_000)));
    assert_eq!(decide(ms(60_001)), Stop(StopReason::RetryAfterTooLong(ms(60_001))));
    let patient = EXACT.with_longest_wait(Duration::MAX);
    assert_eq!(patient.decide(Retry::Backoff, Some(Duration::MAX), get(1)), Wait(Duration::MAX));
}

#[test]
fn jitter_is_random_unless_fixed() {
    let decide = |jitter| EXACT.with_jitter(jitter).decide(Retry::Backoff, None, get(1));
    assert!(HashSet::<_>::from_iter((0..100).map(|_| decide(Jitter::Random))).len() > 90);
    assert_eq!(decide(Jitter::Fixed(0.5)), Wait(ms(300)));
    assert_eq!(decide(Jitter::Fixed(f64::INFINITY)), Wait(ms(400)));
    assert_eq!(decide(Jitter::Fixed(f64::NAN)), Wait(ms(200)));
    assert_eq!(decide(Jitter::Fixed(-1.0)), Wait(ms(200)));
}
