//! `transparent` variants.

use api_error_catalog::{ApiErrorCatalog, Attempt, Decision, Method, StatusCode, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(docs_url = "https://inner.example/{code}", retired("old"))]
#[api_error(backoff(max_attempts = 1))]
enum Storage {
    #[api_error(status = 503, fallback = "5xx")]
    Offline,
    #[api_error(status = 507, message = "{used} bytes are used.")]
    Full {
        #[api_error(detail)]
        used: u64,
    },
}

#[derive(Debug, ApiErrorCatalog)]
enum Uploads {
    #[api_error(transparent)]
    Storage(#[api_error(from)] Storage),
    #[api_error(status = 415)]
    BadFormat,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Problem, docs_url = "https://outer.example/{code}")]
enum Api {
    #[api_error(status = 404)]
    First,
    #[api_error(transparent)]
    Uploads(Box<Uploads>),
    #[api_error(transparent)]
    Storage {
        #[api_error(from)]
        inner: Storage,
    },
    #[api_error(status = 500, fallback = "5xx")]
    Last,
}

api_error_catalog_tests::same_from_source!(
    "tests/core/main.rs",
    crate::nesting::Storage,
    crate::nesting::Uploads,
    crate::nesting::Api
);

#[test]
fn a_catalog_reached_by_two_routes_is_listed_once() {
    let codes: Vec<_> = Api::CATALOG.entries().map(|entry| entry.code()).collect();
    assert_eq!(codes, ["first", "offline", "full", "bad_format", "last"]);
    assert_eq!(Api::CATALOG.retired().collect::<Vec<_>>(), ["old"]);
    assert_eq!(Api::CATALOG.find("bad_format"), Some(Uploads::BadFormat.entry()));
    assert_eq!((Api::First.code(), Api::Last.code()), ("first", "last"));
}

#[test]
fn the_outermost_envelope_and_link_apply() {
    let deep = Api::Uploads(Box::new(Storage::Full { used: 9 }.into()));
    assert_eq!(
        deep.to_json(),
        r#"{"type":"https://outer.example/full","title":"Insufficient Storage","status":507,"detail":"9 bytes are used.","code":"full","used":9}"#,
    );
    assert_eq!(deep.to_string(), "9 bytes are used.");
}

#[test]
fn a_constant_body_is_kept_apart_for_each_envelope() {
    for _ in 0..2 {
        assert!(Storage::Offline.to_response().body().starts_with(br#"{"error":"#));
        assert!(Api::from(Storage::Offline).to_response().body().starts_with(br#"{"type":"#));
    }
}

#[test]
fn the_outermost_backoff_and_fallback_apply() {
    let attempt = Attempt::new(1, &Method::GET);
    assert!(matches!(Storage::Offline.retry_decision(attempt), Decision::Stop(_)));
    assert!(matches!(Api::from(Storage::Offline).retry_decision(attempt), Decision::Wait(_)));
    assert_eq!(Api::CATALOG.fallback_for(StatusCode::BAD_GATEWAY).unwrap().code(), "last");
    assert_eq!(Uploads::CATALOG.fallback_for(StatusCode::BAD_GATEWAY).unwrap().code(), "offline");
}
