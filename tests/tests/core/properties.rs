//! What holds for any text, in every preset, and for any attempt.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::time::Duration;

use api_error_catalog::issues::Segment;
use api_error_catalog::{ApiErrorCatalog, Attempt, Decision, Issue, Issues, Method, envelope};
use api_error_catalog::{Retry, RetryPolicy, StopReason};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::de::{Deserialize, Deserializer, Error as _, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

#[derive(Debug, Clone, ApiErrorCatalog)]
enum Anything {
    #[api_error(status = 422, message = "{text} and {issues} and {text:?}")]
    Everything {
        #[api_error(detail)]
        text: String,
        #[api_error(detail)]
        maybe: Option<String>,
        #[api_error(detail)]
        map: BTreeMap<String, i64>,
        #[api_error(issues)]
        issues: Issues,
        #[api_error(retry_after)]
        wait: Option<Duration>,
    },
}

api_error_catalog_tests::same_from_source!("tests/core/main.rs", crate::properties::Anything);

/// Any text, with the keys that an issue's field may clash with and the characters that matter
/// to JSON and to paths made likely.
fn text() -> impl Strategy<Value = String> {
    let keys = ["text", "maybe", "map", "retryAfter", "non_field_errors", "base", "errors", ""];
    prop_oneof![
        proptest::sample::select(keys.to_vec()).prop_map(String::from),
        r#"[a"\\\x00-\x1f.\[\]0/~\u{2028}🦀]{0,12}"#,
        vec(any::<char>(), 0..24).prop_map(String::from_iter),
    ]
}

fn path() -> impl Strategy<Value = Vec<Result<String, usize>>> {
    vec(prop_oneof![3 => text().prop_map(Ok), 1 => any::<usize>().prop_map(Err)], 0..3)
}

fn segments(path: &[Result<String, usize>]) -> impl Iterator<Item = Segment<'_>> {
    path.iter().map(|step| match step {
        Ok(key) => Segment::Key(key),
        Err(index) => Segment::Index(*index),
    })
}

fn anything() -> impl Strategy<Value = Anything> {
    let issue =
        || (text(), path()).prop_map(|(text, path)| Issue::new(text).segments(segments(&path)));
    let map = btree_map(text(), any::<i64>(), 0..3);
    let issues = prop_oneof![vec(issue(), 0..5), vec(issue(), 20..30)];
    (text(), proptest::option::of(text()), map, issues, any::<Option<Duration>>()).prop_map(
        |(text, maybe, map, issues, wait)| Anything::Everything {
            text,
            maybe,
            map,
            issues: issues.into(),
            wait,
        },
    )
}

/// Deserializes from an object only if neither it nor any value in it has a key twice.
struct DistinctKeys;

impl<'de> Deserialize<'de> for DistinctKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = <&RawValue>::deserialize(deserializer)?.get();
        match json.as_bytes()[0] {
            b'{' => serde_json::Deserializer::from_str(json).deserialize_map(Self),
            b'[' => serde_json::from_str::<Vec<Self>>(json).map(|_| Self),
            _ => Ok(Self),
        }
        .map_err(D::Error::custom)
    }
}

impl<'de> Visitor<'de> for DistinctKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        let mut keys = HashSet::new();
        while let Some((key, Self)) = map.next_entry::<String, Self>()? {
            if let Some(repeated) = keys.replace(key) {
                return Err(A::Error::custom(format!("{repeated:?} stands twice")));
            }
        }
        Ok(Self)
    }
}

#[test]
fn the_check_for_repeated_keys_can_fail() {
    assert!(serde_json::from_str::<DistinctKeys>(r#"[{"a":{"b":1,"\u0062":2}}]"#).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_preset_renders_valid_json_without_a_key_twice(inner in anything()) {
        let Anything::Everything { text, .. } = &inner;
        macro_rules! check {
            ($($preset:ident has the text at $pointer:literal,)*) => {$({
                #[derive(Debug, ApiErrorCatalog)]
                #[api_error(envelope = envelope::$preset)]
                enum Outer {
                    #[api_error(transparent)]
                    Inner(Anything),
                }
                let error = Outer::Inner(inner.clone());
                let json = error.to_json();
                let body: Value = serde_json::from_str(&json)?;
                serde_json::from_str::<DistinctKeys>(&json)?;
                prop_assert_eq!(body.pointer($pointer).unwrap(), text);
                prop_assert_eq!(body, serde_json::to_value(&error)?);
                prop_assert_eq!(&json, &serde_json::to_string(&error)?);
                prop_assert_eq!(error.to_response().into_body(), json);
            })*};
        }
        check! {
            Nested has the text at "/error/details/text",
            Flat has the text at "/details/text",
            Tagged has the text at "/details/text",
            Minimal has the text at "/text",
            Flagged has the text at "/meta/text",
            Problem has the text at "/text",
        }
    }

    #[test]
    fn a_path_comes_back_segment_for_segment(message in text(), path in path()) {
        let issue = Issue::new(&message).segments(segments(&path));
        prop_assert_eq!(issue.message(), message);
        prop_assert_eq!(Vec::from_iter(issue.path()), Vec::from_iter(segments(&path)));
    }

    #[test]
    fn a_wait_keeps_within_its_bounds(
        number in prop_oneof![0..130_u32, any::<u32>(), Just(u32::MAX - 1), Just(u32::MAX)],
        base in duration(),
        cap in duration(),
        retry_after in proptest::option::of(duration()),
    ) {
        let policy = RetryPolicy::new()
            .with_max_attempts(u32::MAX)
            .with_longest_wait(Duration::MAX)
            .with_base(base)
            .with_cap(cap);
        let decision = policy.decide(Retry::Backoff, retry_after, Attempt::new(number, &Method::GET));
        if let Decision::Wait(wait) = decision {
            let backoff = base.as_nanos().saturating_mul(2_u128.saturating_pow(number));
            let bound = |nanos: u128| {
                nanos.min(cap.as_nanos()).max(retry_after.unwrap_or_default().as_nanos())
            };
            prop_assert!(number < u32::MAX);
            let least = if backoff < cap.as_nanos() { backoff } else { cap.as_nanos() / 2 };
            prop_assert!((bound(least)..=bound(backoff.saturating_mul(2))).contains(&wait.as_nanos()));
        } else {
            prop_assert_eq!(decision, Decision::Stop(StopReason::AttemptsExhausted(u32::MAX)));
        }
    }
}

fn duration() -> impl Strategy<Value = Duration> {
    prop_oneof![
        (0..100_000_u64).prop_map(Duration::from_millis),
        (0..10_u64).prop_map(Duration::from_nanos),
        any::<Duration>(),
        Just(Duration::MAX),
    ]
}
