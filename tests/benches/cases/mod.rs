//! From a borrowed error to an axum response, which is dropped within the measurement.

mod around_a_kind;
mod computed;
mod ours;
mod peers;

use std::hint::black_box;

use api_error_catalog::RequestId;
use axum::response::Response;
use divan::Bencher;

const REQUEST_ID: &str = "0b7c6f5e-3f0a-4d55-9d0e-6c1f2a8b9e47";
const SHOP: &str = "north-harbour";
const ORDER: u64 = 48_213_377;

/// The field and the message of each issue.
fn ten_issues() -> impl Iterator<Item = (String, &'static str)> {
    let messages = ["must not be empty", "must be at most 64 characters long"];
    (0..10).map(move |n| (format!("field_{n}"), messages[n % 2]))
}

fn measure<E: Sync>(
    bencher: Bencher,
    error: E,
    request_id: Option<&'static str>,
    respond: impl Fn(&E, Option<&str>) -> Response + Sync,
) {
    bencher.bench(|| drop(black_box(respond(black_box(&error), black_box(request_id)))));
}

macro_rules! cases {
    ($($group:ident: $case:ident, $id:expr, [$($peer:ident)*];)*) => {$(
        #[divan::bench_group(sample_count = 300, sample_size = 1000)]
        mod $group {
            use super::*;

            #[divan::bench]
            fn ours_nested(bencher: Bencher) {
                measure(bencher, ours::InNested::$case(), $id, ours::respond);
            }

            #[divan::bench]
            fn ours_own_envelope(bencher: Bencher) {
                measure(bencher, ours::InOwn::$case(), $id, ours::respond);
            }

            $(
                #[divan::bench]
                fn $peer(bencher: Bencher) {
                    measure(bencher, peers::Error::$case(), $id, peers::$peer);
                }
            )*
        }
    )*};
}

// api-error has a place for neither issues nor an id, other than a `serde_json::Value`.
cases! {
    unit: unit, None, [api_error hand_written json_macro];
    message: message, None, [api_error hand_written json_macro];
    issues: issues, None, [hand_written json_macro];
    unit_with_id: unit, Some(REQUEST_ID), [hand_written json_macro];
    message_with_id: message, Some(REQUEST_ID), [hand_written json_macro];
    issues_with_id: issues, Some(REQUEST_ID), [hand_written json_macro];
}

/// The id comes from the request's scope, and the response gets its entry as an extension.
#[divan::bench_group(sample_count = 300, sample_size = 1000)]
mod under_the_error_layer {
    use super::*;

    #[divan::bench(args = ["unit", "message", "issues"])]
    fn ours_own_envelope(bencher: Bencher, case: &str) {
        let error = match case {
            "unit" => ours::InOwn::unit(),
            "message" => ours::InOwn::message(),
            _ => ours::InOwn::issues(),
        };
        RequestId::new(REQUEST_ID).unwrap().scope(|| measure(bencher, error, None, ours::respond));
    }
}
