//! Values that `with` computes from a field.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::error::Error as _;
use std::fmt;
use std::time::{Duration, SystemTime};

use api_error_catalog::catalog::DetailType::{Any, Boolean, Integer, List, Map, String as Text};
use api_error_catalog::graphql::CatalogErrors;
use api_error_catalog::{ApiErrorCatalog, Catalog, Issue, Issues, Received, envelope, from_source};
use async_graphql::{EmptyMutation, EmptySubscription, Object, Schema};
use serde_json::json;

use crate::support::{json, on_the_wire};

#[derive(Debug, Default, thiserror::Error)]
#[error("SECRET")]
struct Upstream {
    status: Option<u16>,
    text: Option<String>,
    errno: i32,
    link: Option<String>,
    wait: Option<Duration>,
    issues: Issues,
    regions: Vec<String>,
}

impl Upstream {
    fn status(&self) -> Option<u16> {
        self.status
    }

    fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

/// Each key that takes a function.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat)]
enum Computed {
    #[api_error(status = 502, message = "The provider failed.")]
    Provider {
        #[api_error(detail)]
        first: u8,
        #[api_error(source, status(with = Upstream::status), message(with = Upstream::text))]
        #[api_error(detail(name = "errno", example = 7, with = |error: &Upstream| error.errno))]
        #[api_error(detail(name = "regions", with = |error| &error.regions))]
        #[api_error(header(name = "Link", with = |error| &error.link))]
        #[api_error(header(name = "X-Errno", with = |error| error.errno))]
        #[api_error(retry_after(with = |error| error.wait), issues(with = |error| &error.issues))]
        cause: Upstream,
        #[api_error(detail, header = "X-Last")]
        last: u8,
    },
}

/// The same error, with a field for each value.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat)]
enum Plain {
    #[api_error(status = 502, message = "The provider failed.")]
    Provider {
        #[api_error(detail)]
        first: u8,
        #[api_error(status)]
        status: Option<u16>,
        #[api_error(message)]
        text: Option<String>,
        #[api_error(detail, example = 7)]
        errno: i32,
        #[api_error(detail)]
        regions: Vec<String>,
        #[api_error(header = "Link")]
        link: Option<String>,
        #[api_error(header = "X-Errno")]
        header: i32,
        #[api_error(retry_after)]
        wait: Option<Duration>,
        #[api_error(issues)]
        issues: Issues,
        #[api_error(detail, header = "X-Last")]
        last: u8,
    },
}

fn full() -> Upstream {
    Upstream {
        status: Some(429),
        text: Some("Over \"quota\".".into()),
        errno: 104,
        link: Some("</quota>".into()),
        wait: Some(Duration::from_millis(2500)),
        issues: Issue::new("is too long").key("prompt").into(),
        regions: vec!["eu".into()],
    }
}

fn computed(cause: Upstream) -> Computed {
    Computed::Provider { first: 1, cause, last: 2 }
}

fn plain(Upstream { status, text, errno, link, wait, issues, regions }: Upstream) -> Plain {
    let (first, last, header) = (1, 2, errno);
    Plain::Provider { first, status, text, errno, regions, link, header, wait, issues, last }
}

#[test]
fn a_response_is_that_of_plain_fields_with_the_same_values() {
    for cause in [full, Upstream::default, || Upstream { status: Some(200), ..full() }] {
        assert_eq!(on_the_wire(&computed(cause())), on_the_wire(&plain(cause())));
    }
    let error = computed(full());
    assert_eq!((error.status().as_u16(), &*error.message()), (429, "Over \"quota\"."));
    assert_eq!(error.retry_after(), Some(Duration::from_secs(3)));
    assert_eq!(computed(Upstream::default()).message(), "The provider failed.");
}

#[test]
fn the_field_stays_private_and_is_the_source() {
    let error = computed(full());
    assert!(!on_the_wire(&error).contains("SECRET"));
    assert!(error.source().unwrap().is::<Upstream>());
}

#[test]
fn each_document_is_that_of_plain_fields_with_the_same_types() {
    let (computed, plain) = (Computed::CATALOG, Plain::CATALOG);
    assert_eq!(computed.markdown(), plain.markdown());
    assert_eq!(manifest(computed), manifest(plain));
    assert_eq!(computed.openapi(), plain.openapi().replace("Plain", "Computed"));
    assert_eq!(computed.typescript(), plain.typescript());
    assert_eq!(computed.python(), plain.python());
}

/// Without the name of the Rust type.
fn manifest(catalog: &Catalog) -> String {
    catalog.manifest().to_json().replace(catalog.name(), "")
}

#[test]
fn from_source_describes_a_computed_detail_as_any_json_with_its_example() {
    let catalog = from_source!("tests/adopting/main.rs", computed::Computed);
    let entry = catalog.find("provider").unwrap();
    let details = entry.details().iter().map(|it| (it.key(), it.value_type(), it.example()));
    assert_eq!(
        Vec::from_iter(details),
        [
            ("first", Integer, None),
            ("errno", Any, Some("7")),
            ("regions", Any, None),
            ("last", Integer, None)
        ],
    );
    assert!(entry.status_varies() && entry.message_varies());
    assert!(entry.has_issues() && entry.has_retry_after());
    assert!(entry.headers().map(|(name, _)| name).eq(["Link", "X-Errno", "X-Last"]));
}

#[tokio::test]
async fn graphql_sends_what_it_does_for_plain_fields() {
    struct Query;

    #[Object]
    impl Query {
        async fn fail(&self, is_computed: bool) -> async_graphql::Result<bool> {
            Err(if is_computed { computed(full()).into() } else { plain(full()).into() })
        }
    }

    let schema = Schema::build(Query, EmptyMutation, EmptySubscription)
        .extension(CatalogErrors::new::<Computed>().also::<Plain>())
        .finish();
    let mut errors = Vec::new();
    for is_computed in [true, false] {
        let response = schema.execute(format!("{{ fail(isComputed: {is_computed}) }}")).await;
        errors.push(serde_json::to_value(&response.errors[0]).unwrap());
    }
    assert_eq!(errors[0], errors[1]);
    assert_eq!(errors[0]["message"], "Over \"quota\".");
    assert_eq!(errors[0]["extensions"]["details"]["errno"], 104);
}

#[test]
fn a_detail_has_the_json_type_of_the_result() {
    #[derive(serde::Serialize, schemars::JsonSchema)]
    struct Quota {
        left_today: u8,
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400, rename_details = "camelCase")]
    struct Error {
        #[api_error(detail(with = str::len), detail(name = "trimmed", with = str::trim))]
        #[api_error(detail(name = "blank", with = Self::is_blank))]
        #[api_error(detail(name = "first", with = |text| text.chars().next()))]
        #[api_error(detail(name = "quota", with = |_| Quota { left_today: 3 }))]
        #[api_error(detail(name = "quotas", with = |_| Some(vec![Quota { left_today: 3 }])))]
        #[api_error(detail(name = "by_text", with = |text| BTreeMap::<&str, u8>::from([(&**text, 1)]),))]
        input_text: String,
    }

    impl Error {
        fn is_blank(text: &str) -> bool {
            text.trim().is_empty()
        }
    }

    let error = Error { input_text: " a".into() };
    let types = error.entry().details().iter().map(|it| (it.is_optional(), it.value_type()));
    assert_eq!(
        Vec::from_iter(types),
        [
            (false, Integer),
            (false, Text),
            (false, Boolean),
            (true, Text),
            (false, Any),
            (true, List(&Any)),
            (false, Map(&Integer)),
        ],
    );
    assert!(error.to_json().contains(r#"{"inputText":2,"trimmed":"a","blank":false,"first":" ","#));
    assert!(Error::CATALOG.openapi().contains("left_today"));
}

#[test]
fn a_field_and_its_computed_details_are_sent_in_the_written_order() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    struct Error<'a> {
        #[api_error(detail(name = "before", with = str::len), detail, detail(name = "after", with = str::len))]
        text: &'a str,
    }

    assert!(Error { text: "ab" }.to_json().contains(r#"{"before":2,"text":"ab","after":2}"#));
}

#[test]
fn a_detail_of_a_generic_field_is_optional_and_any_json() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    struct Error<T: fmt::Display> {
        #[api_error(detail(with = T::to_string), message(with = |value| format!("Bad: {value}")))]
        value: T,
        #[api_error(detail(with = str::len))]
        size: String,
    }

    let error = Error { value: 7, size: "abc".into() };
    assert_eq!(
        json(&error)["error"],
        json!({ "code": "error", "message": "Bad: 7", "details": { "value": "7", "size": 3 } }),
    );
    let types = error.entry().details().iter().map(|it| (it.is_optional(), it.value_type()));
    assert!(types.eq([(true, Any), (false, Integer)]));
}

#[test]
fn status_runs_no_function_of_a_detail_a_header_or_the_issues() {
    fn counted<T: Default>(calls: &Cell<u32>) -> T {
        calls.set(calls.get() + 1);
        T::default()
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    struct Error {
        #[api_error(status(with = |_| 409), issues(with = counted::<Issues>))]
        #[api_error(detail(with = counted::<u8>), header(name = "A", with = counted::<u8>))]
        #[api_error(message(with = counted::<String>))]
        calls: Cell<u32>,
    }

    let error = Error { calls: Cell::new(0) };
    assert_eq!((error.status().as_u16(), error.calls.get()), (409, 0));
    _ = error.to_response();
    assert_eq!(error.calls.get(), 4);
}

#[test]
fn a_computed_wait_has_the_form_of_the_result() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 503, code = "closed")]
    struct Computed(#[api_error(retry_after(with = |_| SystemTime::UNIX_EPOCH))] ());

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 503, code = "closed")]
    struct Plain(#[api_error(retry_after)] SystemTime);

    assert_eq!(manifest(Computed::CATALOG), manifest(Plain::CATALOG));
    assert_eq!(on_the_wire(&Computed(())), on_the_wire(&Plain(SystemTime::UNIX_EPOCH)));
}

#[test]
fn values_beside_a_kind_add_to_its_computed_ones() {
    #[derive(Debug, ApiErrorCatalog)]
    struct Around {
        #[api_error(kind)]
        kind: Computed,
        #[api_error(message(with = Upstream::text), detail(name = "outer", with = |it| it.errno))]
        #[api_error(issues(with = |_| Issues::from(Issue::new("is outer"))))]
        extra: Upstream,
    }

    let sent = json(&Around { kind: computed(full()), extra: Upstream::default() });
    assert_eq!(sent["message"], "Over \"quota\".");
    assert_eq!((&sent["details"]["errno"], &sent["details"]["outer"]), (&json!(104), &json!(0)));
    assert_eq!(sent["issues"][0]["message"], "is too long");
    assert_eq!(sent["issues"][1]["message"], "is outer");

    let extra = Upstream { text: Some("Outer.".into()), ..Upstream::default() };
    assert_eq!(Around { kind: computed(full()), extra }.message(), "Outer.");
}

#[test]
fn a_computed_message_never_falls_back_to_a_server_errors_display() {
    #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
    #[api_error(message = display)]
    enum Error {
        #[error("failed: {0}")]
        #[api_error(status = 502)]
        Provider(#[api_error(message(with = Upstream::text))] Upstream),
    }

    assert_eq!(Error::Provider(Upstream::default()).message(), "Bad Gateway");
}

#[test]
fn decode_takes_the_field_for_a_private_one() {
    #[derive(Debug, PartialEq, ApiErrorCatalog)]
    #[api_error(decode, status = 400)]
    struct Error {
        #[api_error(header(name = "A", with = |value| *value), detail(with = |value| *value))]
        value: Option<u8>,
        #[api_error(header = "A")]
        second: u8,
    }

    let response = Error { value: Some(1), second: 2 }.to_response();
    let received = Received::new(Error::CATALOG, &response);
    assert_eq!(received.typed(), Some(Error { value: None, second: 2 }));
}
