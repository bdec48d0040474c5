//! What `to_grpc` makes of an error, read with tonic-types.

use std::error::Error;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, StatusCode};
use tonic::{Code, Status};
use tonic_types::StatusExt as _;

use super::service::{ApiError, FindError, error};
use crate::support::{SECRET, log};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(tonic)]
pub enum Varied {
    #[api_error(status = 400)]
    Any(#[api_error(status)] StatusCode),
    #[api_error(status = 409, retry = backoff)]
    Contended,
    #[api_error(status = 500, grpc = DATA_LOSS, code = 50001)]
    Corrupt,
    #[api_error(status = 400, headers("X-Plain" = "a", "grpc-timeout" = "1S", "X-Key-Bin" = "b"))]
    WithHeaders(
        #[api_error(header = "X-Plain")] &'static str,
        #[api_error(header = "X-Name")] &'static str,
    ),
}

#[test]
fn each_http_status_has_its_grpc_code() {
    for (statuses, code) in [
        (&[400, 422][..], Code::InvalidArgument),
        (&[401], Code::Unauthenticated),
        (&[403], Code::PermissionDenied),
        (&[404, 410], Code::NotFound),
        (&[409], Code::AlreadyExists),
        (&[413, 429], Code::ResourceExhausted),
        (&[408, 504], Code::DeadlineExceeded),
        (&[416], Code::OutOfRange),
        (&[499], Code::Cancelled),
        (&[402, 405, 412, 451], Code::FailedPrecondition),
        (&[501], Code::Unimplemented),
        (&[502, 503], Code::Unavailable),
        (&[500, 507, 599], Code::Internal),
    ] {
        for &status in statuses {
            let error = Varied::Any(StatusCode::from_u16(status).unwrap());
            assert_eq!(Status::from(error).code(), code, "{status}");
        }
    }
    assert_eq!(Status::from(Varied::Contended).code(), Code::Aborted);
    assert_eq!(Status::from(Varied::Corrupt).code(), Code::DataLoss);
}

#[test]
fn the_standard_details_hold_all_that_is_public() {
    let status = error("7").render().request_id("r1").to_grpc();
    let details = status.check_error_details().unwrap();
    let info = details.error_info().unwrap();
    assert_eq!(
        [&info.reason, &info.domain, &info.metadata["id"]],
        ["order_not_found", "shop.example.com", "7"]
    );
    assert_eq!(details.request_info().unwrap().request_id, "r1");
    assert_eq!(details.help().unwrap().links[0].url, "https://example.com/e#order_not_found");
    assert_eq!(status.get_error_details_vec().len(), 3);

    let violations =
        Status::from(error("invalid")).get_details_bad_request().unwrap().field_violations;
    let violations = Vec::from_iter(violations.iter().map(|it| [&it.field, &it.description]));
    assert_eq!(violations, [["items[0]", "is too small"], ["", "is odd"]]);
}

#[test]
fn a_wait_is_exact_in_retry_info_and_rounded_up_in_the_pushback() {
    for (wait, pushback) in [
        (Duration::from_micros(1_500_001), "1501"),
        (Duration::ZERO, "0"),
        (Duration::MAX, "2147483647"),
    ] {
        let status = Status::from(ApiError::Busy(wait));
        let longest = Duration::from_secs(315_576_000_000);
        assert_eq!(status.get_details_retry_info().unwrap().retry_delay, Some(wait.min(longest)));
        assert_eq!(status.metadata().get("grpc-retry-pushback-ms").unwrap(), pushback);
    }
}

#[test]
fn headers_become_metadata_unless_grpc_forbids_them() {
    let headers = Status::from(Varied::WithHeaders(" c ", "Zoë")).metadata().clone().into_headers();
    let headers = Vec::from_iter(
        headers.iter().map(|(name, value)| (name.as_str(), value.to_str().unwrap())),
    );
    assert_eq!(headers, [("x-plain", "a"), ("x-plain", "c")]);
}

#[test]
fn the_domain_is_the_outermost_catalogs_and_defaults_to_the_package() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(tonic, grpc_domain = "outer.example.com")]
    enum Outer<'a, E: ApiErrorCatalog> {
        #[api_error(transparent)]
        Inner(E),
        #[api_error(status = 400, message = "{0}")]
        Own(&'a str),
    }

    let identity = |status: Status| {
        let info = status.get_details_error_info().unwrap();
        format!("{} {}", info.domain, info.reason)
    };
    assert_eq!(identity(Varied::Corrupt.into()), "api-error-catalog-tests 50001");
    assert_eq!(identity(Outer::Inner(error("7")).into()), "outer.example.com order_not_found");
    assert_eq!(identity(Outer::<ApiError>::Own("x").into()), "outer.example.com own");
    assert_eq!(identity(FindError::OrderNotFound(7).into()), "shop.example.com order_not_found");
}

#[test]
fn nothing_private_shows_in_a_status() {
    let status = Status::from(error("io"));
    let source = status.source().unwrap();
    let shown = format!("{status} {status:?} {status:#?} {source} {:?}", log::chain(&status));
    assert!(shown.contains("internal") && !shown.contains(SECRET), "{shown}");
}

#[test]
fn the_page_shows_grpc_codes_only_for_a_catalog_with_the_key() {
    let page = ApiError::CATALOG.markdown();
    for text in [
        "its `domain` is `shop.example.com`.",
        "**gRPC:** `FAILED_PRECONDITION`\n",
        "**gRPC:** `INTERNAL`, or the code",
    ] {
        assert!(page.contains(text), "{text} is not in {page}");
    }
    assert!(!crate::support::catalogs::FlatApi::CATALOG.markdown().contains("gRPC"));
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::grpc::service::ApiError,
    crate::grpc::statuses::Varied,
);
