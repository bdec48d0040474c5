//! What the fields beside a `kind` add to it.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Retry, envelope};
use http::StatusCode;
use serde_json::json;

use crate::support::json;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, docs_url = "https://example.com/{code}", rename_all = "camelCase")]
#[api_error(envelope = envelope::Problem, backoff(max_attempts = 2))]
enum Kind {
    BadSort,
    #[api_error(status = 429, message = "Wait.", retry_after = 9, headers("Link" = "<a>"))]
    Busy {
        #[api_error(detail)]
        queue: u8,
        #[api_error(message)]
        text: Option<&'static str>,
        #[api_error(status)]
        status: Option<u16>,
    },
    Invalid(#[api_error(issues)] Issues),
}

#[derive(Debug, ApiErrorCatalog)]
struct Error {
    #[api_error(detail)]
    took_ms: Option<u64>,
    #[api_error(kind)]
    kind: Arc<Kind>,
    #[api_error(message)]
    text: Option<String>,
    #[api_error(status)]
    status: Option<StatusCode>,
    #[api_error(retry_after)]
    wait: Option<Duration>,
    #[api_error(header = "Link")]
    link: Option<&'static str>,
    #[api_error(issues)]
    issues: Option<Issues>,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::additions::Kind,
    crate::additions::Error
);

fn around(kind: Kind) -> Error {
    Error {
        took_ms: None,
        kind: Arc::new(kind),
        text: None,
        status: None,
        wait: None,
        link: None,
        issues: None,
    }
}

const BUSY: Kind = Kind::Busy { queue: 4, text: Some("Inner."), status: Some(503) };

#[test]
fn with_nothing_added_the_kind_answers() {
    for kind in [|| BUSY, || Kind::BadSort] {
        let (outer, inner) = (around(kind()).to_response(), kind().to_response());
        assert_eq!(
            (outer.status(), outer.headers(), outer.body()),
            (inner.status(), inner.headers(), inner.body())
        );
    }
}

#[test]
fn the_kinds_details_and_headers_come_first() {
    let response = Error { took_ms: Some(12), link: Some("<b>"), ..around(BUSY) }.to_response();
    assert!(response.body().ends_with(br#""queue":4,"took_ms":12}"#), "{:?}", response.body());
    assert_eq!(Vec::from_iter(response.headers().get_all("link")), ["<a>", "<b>"]);
}

#[test]
fn the_outer_message_status_and_wait_win() {
    let error = Error {
        text: Some("Outer.".into()),
        status: Some(StatusCode::CONFLICT),
        wait: Some(Duration::from_secs(2)),
        ..around(BUSY)
    };
    assert_eq!((error.message().as_ref(), error.status().as_u16()), ("Outer.", 409));
    assert_eq!(error.to_response().headers()["retry-after"], "2");
    assert_eq!(
        (&json(&error)["status"], &json(&error)["title"]),
        (&json!(409), &json!("Conflict"))
    );
    assert_eq!(error.retry(), Retry::AfterDelay);
    assert!(std::ptr::eq(error.entry(), BUSY.entry()));
}

#[test]
fn a_constant_kind_is_not_sent_from_the_cache_once_a_field_has_a_say() {
    let plain = around(Kind::BadSort).to_response();
    let changed = [
        Error { took_ms: Some(1), ..around(Kind::BadSort) },
        Error { text: Some("No.".into()), ..around(Kind::BadSort) },
        Error { status: Some(StatusCode::GONE), ..around(Kind::BadSort) },
    ];
    for error in changed {
        assert_ne!(error.to_response().body(), plain.body(), "{error:?}");
    }
    assert_eq!(around(Kind::BadSort).to_response().body(), plain.body());
}

#[test]
fn a_unit_like_variant_with_a_status_or_message_field_is_not_cached() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 502)]
    enum E {
        Status(#[api_error(status)] u16),
        Message(#[api_error(message)] Option<u8>),
    }
    let message = |error: E| {
        let body: serde_json::Value = serde_json::from_slice(error.to_response().body()).unwrap();
        body["error"]["message"].as_str().unwrap().to_owned()
    };
    let errors =
        [E::Status(0), E::Status(404), E::Message(None), E::Message(Some(1)), E::Message(None)];
    assert_eq!(
        errors.map(message),
        ["Bad Gateway", "Not Found", "Bad Gateway", "1", "Bad Gateway"]
    );
}

#[test]
fn issues_of_both_are_sent() {
    let one = |field: &'static str| Issues::from_iter([Issue::new("is wrong").key(field)]);
    let error = Error { issues: Some(one("outer")), ..around(Kind::Invalid(one("inner"))) };
    let text = error.to_json();
    assert!(text.find("inner").unwrap() < text.find("outer").unwrap(), "{text}");
}

#[test]
fn a_struct_takes_its_kinds_settings_unless_it_names_its_own() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Nested, docs_url = "https://example.org/{code}")]
    #[api_error(rename_all = "kebab-case", backoff(max_attempts = 7))]
    struct Own(#[api_error(kind)] Box<Kind>);

    let settings = |catalog: &api_error_catalog::Catalog| {
        let bare = catalog.fallback_for(StatusCode::NOT_FOUND).unwrap();
        (
            catalog.envelope().name(),
            catalog.docs_url(bare).unwrap(),
            catalog.retry_policy().max_attempts(),
        )
    };
    assert_eq!(settings(Error::CATALOG), ("Problem", "https://example.com/notFound".into(), 2));
    assert_eq!(settings(Own::CATALOG), ("Nested", "https://example.org/not-found".into(), 7));
    assert_eq!(Own(Box::new(Kind::BadSort)).code(), "badSort");
}

#[test]
fn a_variant_may_have_a_kind_and_it_may_be_the_enum_itself() {
    #[derive(Debug, ApiErrorCatalog)]
    enum E {
        Query {
            #[api_error(kind)]
            kind: Kind,
            #[api_error(detail)]
            shard: u8,
        },
        Context(#[api_error(kind)] Arc<Self>, #[api_error(message)] String),
    }
    let inner = Arc::new(E::Query { kind: Kind::BadSort, shard: 3 });
    assert_eq!(
        json(&E::Context(inner, "While sorting.".into())),
        json!({ "error": { "code": "badSort", "message": "While sorting.", "details": { "shard": 3 } } }),
    );
}

#[test]
fn a_time_is_sent_as_an_http_date() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 503)]
    struct Closed(#[api_error(retry_after)] SystemTime);

    let error = Closed(SystemTime::UNIX_EPOCH + Duration::from_secs(4_102_444_800));
    assert_eq!(error.to_response().headers()["retry-after"], "Fri, 01 Jan 2100 00:00:00 GMT");
}
