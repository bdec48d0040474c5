//! However many rules a request breaks, its issues stay within their limits.

use std::collections::HashMap;

use api_error_catalog::{ApiErrorCatalog, Issues, Received, envelope};
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::routing::post;
use bytes::Bytes;
use serde::Deserialize;
use serde_json::json;
use validator::Validate as _;

use crate::support::{Reply, Server};

const KIB: usize = 1024;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = envelope::Flat)]
enum ApiError {
    #[api_error(status = 422, message = "Invalid fields: {0}")]
    Invalid(#[api_error(issues, from)] Issues),
}

api_error_catalog_tests::same_from_source!("tests/servers/main.rs", crate::bounds::ApiError);

#[derive(Deserialize, garde::Validate, validator::Validate)]
struct Survey {
    #[garde(dive)]
    #[validate(nested)]
    pages: HashMap<String, Page>,
}

#[derive(Deserialize, garde::Validate, validator::Validate)]
struct Page {
    #[garde(dive)]
    #[validate(nested)]
    answers: Vec<Answer>,
}

#[derive(Deserialize, garde::Validate, validator::Validate)]
struct Answer {
    #[garde(range(min = 1))]
    #[validate(range(min = 1))]
    stars: u8,
}

/// It breaks one rule.
const ANSWER: &str = r#"{"stars":0}"#;

fn survey(key: &str, answers: usize) -> String {
    let (key, answers) = (json!(key), vec![ANSWER; answers].join(","));
    format!(r#"{{"pages":{{{key}:{{"answers":[{answers}]}}}}}}"#)
}

fn by_garde(body: &[u8]) -> Result<(), Issues> {
    Ok(garde::Validate::validate(&Issues::parse_json::<Survey>(body)?)?)
}

fn by_validator(body: &[u8]) -> Result<(), Issues> {
    Ok(validator::Validate::validate(&Issues::parse_json::<Survey>(body)?)?)
}

fn says_that_there_are_more(issues: &Issues) -> bool {
    issues.as_slice().last().unwrap().get_code() == Some("too_many")
}

#[test]
fn a_thousand_issues_are_listed_and_a_last_one_stands_for_more() {
    for check in [by_garde, by_validator] {
        for (answers, listed, has_more) in
            [(1000, 1000, false), (1001, 1001, true), (9000, 1001, true)]
        {
            let issues = check(survey("first", answers).as_bytes()).unwrap_err();
            assert_eq!((issues.len(), says_that_there_are_more(&issues)), (listed, has_more));
            assert!(issues.as_slice()[999].field().unwrap().ends_with(".answers[999].stars"));
        }
    }
}

#[test]
fn long_paths_reach_the_limit_in_bytes_first() {
    // A control character takes six bytes in JSON.
    for (letter, listed) in [("k", 130..150), ("\u{1}", 20..30)] {
        let issues = by_garde(survey(&letter.repeat(900), 1000).as_bytes()).unwrap_err();
        assert!(listed.contains(&issues.len()), "{}", issues.len());
        assert!(says_that_there_are_more(&issues));
    }
}

#[test]
fn the_limit_in_bytes_holds_for_the_answer_in_each_envelope() {
    macro_rules! answers {
        ($issues:ident in $($envelope:ident)*) => {[$({
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(envelope = envelope::$envelope)]
            enum Api {
                #[api_error(status = 422, message = "Invalid fields: {0}")]
                Invalid(#[api_error(issues)] Issues),
            }
            (stringify!($envelope), Api::Invalid($issues.clone()).to_json().len())
        }),*]};
    }
    for letter in ["k", "é", " ", "/", "\"", "\u{1}"] {
        let issues = by_garde(survey(&letter.repeat(400), 1000).as_bytes()).unwrap_err();
        for (envelope, len) in answers!(issues in Nested Flat Flagged Problem) {
            assert!(len < 280 * KIB, "{letter:?} in {envelope}: {len} bytes");
        }
    }
}

#[test]
fn a_path_ends_before_a_key_that_is_too_long() {
    let issues = by_garde(survey(&"k".repeat(2 * KIB), 1).as_bytes()).unwrap_err();
    assert_eq!(issues.as_slice()[0].field(), Some("pages"));
}

#[tokio::test]
#[ignore = "the next test runs it, in a process of its own"]
async fn answer_large_requests() {
    let router = Router::new()
        .route("/garde", post(async |body: Bytes| by_garde(&body).map_err(ApiError::from)))
        .route("/validator", post(async |body: Bytes| by_validator(&body).map_err(ApiError::from)));
    let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));

    // validator's paths have no map keys.
    for (path, key_len) in
        [("/validator", 1), ("/garde", 1), ("/garde", 900), ("/garde", 512 * KIB)]
    {
        let body = survey(&"k".repeat(key_len), (1024 * KIB - key_len) / (ANSWER.len() + 1));
        let reply = Reply::to(server.post_json(path, body)).await;
        assert!(reply.body.len() < 320 * KIB, "{path}: {} bytes", reply.body.len());

        let response = http::Response::builder().status(reply.status).body(reply.body).unwrap();
        let received = Received::new(ApiError::CATALOG, &response);
        assert_eq!(received.code(), Some("invalid"));
        let last = received.issues().as_slice().last().unwrap();
        assert_eq!(last.message(), "has more issues than are listed");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn requests_of_a_megabyte_are_answered_under_a_cap_of_a_gigabyte() {
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 1048576 && exec "$0" "$@""#])
        .arg(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", "bounds::answer_large_requests"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}
