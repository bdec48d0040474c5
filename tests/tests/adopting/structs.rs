//! A struct without a kind is a catalog of one error.

use actix_web::ResponseError;
use api_error_catalog::export::Subset;
use api_error_catalog::{ApiErrorCatalog, Retry, envelope, subset};
use serde_json::json;

use crate::support::json;

/// The order is not there.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 404, message = "Order {id} was not found.", actix)]
#[api_error(rename_all = "kebab-case", prefix = "shop.", envelope = envelope::Flat)]
struct OrderNotFound {
    #[api_error(detail)]
    id: u64,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 429, code = "slow down", retry = never, tags(area = "quota"))]
#[allow(deprecated, reason = "it is never retried, although it has a wait")]
struct Throttled(#[api_error(retry_after)] u32, #[api_error(source)] std::io::Error);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500, fallback = "5xx")]
struct Internal;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(transparent)]
struct Boxed(#[api_error(from)] Box<ApiError>);

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    NotFound(#[api_error(from)] OrderNotFound),
    #[api_error(transparent)]
    Throttled(#[api_error(from)] Throttled),
    #[api_error(transparent)]
    Internal(#[api_error(from)] Internal),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::structs::OrderNotFound,
    crate::structs::Throttled,
    crate::structs::Internal,
    crate::structs::Boxed,
    crate::structs::ApiError
);

fn codes(entries: impl Iterator<Item = &'static api_error_catalog::Entry>) -> Vec<&'static str> {
    entries.map(|entry| entry.code()).collect()
}

#[test]
fn a_named_struct_has_the_keys_of_an_enum_and_of_a_variant() {
    let error = OrderNotFound { id: 7 };
    let body = json!({ "error": "shop.order-not-found", "message": "Order 7 was not found.", "details": { "id": 7 } });
    assert_eq!(json(&error), body);
    assert_eq!(serde_json::to_value(&error).unwrap(), body);
    assert_eq!(error.to_string(), "Order 7 was not found.");
    assert_eq!(error.entry().description(), "The order is not there.");
    assert_eq!(error.error_response().status(), 404);
}

#[test]
fn a_tuple_struct_has_its_wait_and_its_source() {
    let error = Throttled(3, std::io::Error::other("bucket"));
    assert_eq!((error.code(), error.retry()), ("slow down", Retry::Never));
    assert_eq!(error.entry().tag("area"), Some("quota"));
    assert_eq!(error.to_response().headers()["retry-after"], "3");
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "bucket");
}

#[test]
fn structs_nest_in_an_enum_and_an_enum_in_a_struct() {
    assert_eq!(codes(Boxed::CATALOG.entries()), ["shop.order-not-found", "slow down", "internal"]);
    assert_eq!(
        Boxed::CATALOG.fallback_for(http::StatusCode::BAD_GATEWAY).unwrap().code(),
        "internal"
    );
    let error = Boxed::from(Box::new(ApiError::from(OrderNotFound { id: 7 })));
    assert_eq!(json(&error)["error"]["details"], json!({ "id": 7 }));
}

#[test]
fn a_subset_takes_a_struct_whole_or_some_of_its_kind() {
    subset! {
        struct One: Internal {}
        struct All: Boxed {}
        struct Some: Boxed {} + ApiError { Throttled } + Internal {}
    }
    assert_eq!(codes(One::entries()), ["internal"]);
    assert_eq!(codes(All::entries()).len(), 3);
    assert_eq!(codes(Some::entries()), ["slow down", "internal"]);
}
