use std::sync::Arc;
use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Received};
use http::StatusCode;

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, status = 400)]
enum Kind {
    BadSort,
    #[api_error(status = 502, headers("Via" = "inner"))]
    Upstream(#[api_error(status)] Option<StatusCode>, #[api_error(detail = "host")] String),
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
struct Error {
    #[api_error(kind)]
    kind: Arc<Kind>,
    #[api_error(message)]
    text: Option<String>,
    #[api_error(detail)]
    took_ms: u64,
    #[api_error(header = "Via")]
    via: String,
    #[api_error(source)]
    cause: Option<String>,
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, status = 503, code = "come back")]
struct Closed(#[api_error(retry_after)] SystemTime, #[api_error(message)] String);

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::decoding::Kind,
    crate::decoding::Error,
    crate::decoding::Closed
);

fn round_trip<E: api_error_catalog::Decode>(error: &E) -> Option<E> {
    Received::new(E::CATALOG, &error.to_response()).typed()
}

#[test]
fn a_struct_around_a_kind_comes_back() {
    let upstream = |status| Kind::Upstream(status, "a".into());
    let cases = [
        (Kind::BadSort, None),
        (upstream(None), None),
        (upstream(Some(StatusCode::GONE)), Some("It left.")),
    ];
    for (kind, text) in cases {
        let error = Error {
            kind: Arc::new(kind),
            text: text.map(Into::into),
            took_ms: 3,
            via: "outer".into(),
            cause: None,
        };
        assert_eq!(round_trip(&error), Some(error));
    }
}

#[test]
fn a_time_and_a_message_come_back() {
    let error =
        Closed(SystemTime::UNIX_EPOCH + Duration::from_secs(4_102_444_800), "Back soon.".into());
    assert_eq!(round_trip(&error), Some(error));
}

#[test]
fn of_two_routes_to_a_kind_the_one_whose_fields_were_sent_is_taken() {
    #[derive(Debug, PartialEq, ApiErrorCatalog)]
    #[api_error(decode)]
    enum E {
        Sharded(#[api_error(kind)] Kind, #[api_error(detail = "shard")] u8),
        Plain(#[api_error(kind)] Box<Kind>),
    }
    for error in [E::Sharded(Kind::BadSort, 1), E::Plain(Box::new(Kind::BadSort))] {
        assert_eq!(round_trip(&error), Some(error));
    }
}

#[test]
fn an_optional_source_may_have_an_alias() {
    type Cause = Option<String>;

    #[derive(Debug, PartialEq, ApiErrorCatalog)]
    #[api_error(decode, status = 500)]
    struct Failed(#[api_error(source)] Cause);

    assert_eq!(round_trip(&Failed(Some("disk full".into()))), Some(Failed(None)));
}
