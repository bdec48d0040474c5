//! `Received::from_grpc`.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Received, Retry};
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt as _};

#[derive(Debug, Clone, PartialEq, ApiErrorCatalog)]
#[api_error(tonic, decode, grpc_domain = "shop")]
enum Typed {
    #[api_error(status = 402)]
    Full {
        #[api_error(detail)]
        text: String,
        #[api_error(detail)]
        big: u128,
        #[api_error(detail)]
        map: BTreeMap<String, Vec<f64>>,
        #[api_error(detail)]
        absent: Option<String>,
        #[api_error(header = "X-Plan")]
        plan: String,
        #[api_error(message)]
        message: String,
        #[api_error(retry_after)]
        wait: Duration,
        #[api_error(issues)]
        issues: Issues,
    },
    #[api_error(status = 403, code = "denied", shared_code)]
    Forbidden,
    #[api_error(status = 404, code = "denied", shared_code)]
    Hidden,
    #[api_error(status = 410, code = "denied", shared_code)]
    Deleted,
    #[api_error(status = 500, fallback = "5xx", retry = never)]
    Internal,
}

api_error_catalog_tests::same_from_source!("tests/servers/main.rs", crate::grpc::decoding::Typed);

fn full(text: &str) -> Typed {
    Typed::Full {
        text: text.to_owned(),
        big: u128::MAX,
        map: BTreeMap::from([("a\"b".to_owned(), vec![0.5, -1e300])]),
        absent: None,
        plan: "free".to_owned(),
        message: "Zu viel für 100 %.".to_owned(),
        wait: Duration::new(1, 5),
        issues: Issues::from_iter([
            Issue::new("is bad").key("a").index(3).code("c"),
            Issue::new("all"),
        ]),
    }
}

fn read(status: &Status) -> Received {
    Received::from_grpc(Typed::CATALOG, status)
}

fn with_reason(code: Code, reason: &str, domain: &str) -> Received {
    let details = ErrorDetails::with_error_info(reason, domain, HashMap::new());
    read(&Status::with_error_details(code, "text", details))
}

#[test]
fn a_typed_error_survives_the_round_trip() {
    let texts = [
        "",
        "7",
        "null",
        "[1]",
        "\"quoted\"",
        " a\\\n\0😀",
        &"x".repeat(127),
        &"x".repeat(128),
        &"x".repeat(3000),
    ];
    for error in
        texts.map(full).into_iter().chain([Typed::Forbidden, Typed::Hidden, Typed::Internal])
    {
        let sent = Status::from(error.clone()).into_http::<()>();
        let received = read(&Status::from_header_map(sent.headers()).unwrap());
        assert_eq!((received.status(), received.retry()), (error.status(), error.retry()));
        assert_eq!(received.typed(), Some(error));
    }
}

#[test]
fn a_shared_code_is_the_first_entry_with_the_grpc_code() {
    assert_eq!(read(&Typed::Deleted.into()).typed(), Some(Typed::Hidden));
    assert_eq!(with_reason(Code::Aborted, "denied", "shop").entry(), None);
}

#[test]
fn without_an_entry_or_for_a_class_fallback_the_grpc_code_gives_the_status() {
    let fallback = with_reason(Code::Unavailable, "internal", "shop");
    assert_eq!((fallback.typed(), fallback.status().as_u16()), (Some(Typed::Internal), 503));
    assert_eq!(fallback.retry(), Retry::for_status(fallback.status()));

    let foreign = with_reason(Code::FailedPrecondition, "full", "elsewhere");
    assert_eq!(
        (foreign.code(), foreign.entry(), foreign.status().as_u16()),
        (Some("full"), None, 400)
    );

    let statuses =
        (0..=16).map(|code| with_reason(Code::from_i32(code), "new", "shop").status().as_u16());
    let expected =
        [200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401];
    assert_eq!(Vec::from_iter(statuses), expected);

    let mut plain = Status::unavailable("down");
    plain.metadata_mut().insert("grpc-retry-pushback-ms", "250".parse().unwrap());
    assert_eq!(read(&plain).to_string(), "HTTP 503 Service Unavailable: down");
    assert_eq!(read(&plain).retry_after(), Some(Duration::from_millis(250)));
}

#[test]
fn damaged_details_never_panic_and_keep_the_message() {
    let whole = Status::from(full("text")).details().to_vec();
    let mut still_known = 0;
    for seed in 0..5000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = whole.clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            match random.u8(..8) {
                0 => bytes.truncate(at.max(1)),
                1 => drop(bytes.splice(at..at, [0xff; 10])),
                _ => bytes[at] = random.u8(..),
            }
        }
        let received = read(&Status::with_details(Code::FailedPrecondition, "text", bytes.into()));
        assert_eq!(received.message(), Some("text"));
        _ = (received.typed::<Typed>(), format!("{received} {received:?}"));
        still_known += usize::from(received.entry().is_some());
    }
    assert!((500..4500).contains(&still_known), "the damage misses its mark: {still_known}");
}
