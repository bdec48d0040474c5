//! One endpoint's errors.

use api_error_catalog::export::{Responses, Subset};
use api_error_catalog::{ApiErrorCatalog, subset};
use api_error_catalog_tests::samples::{hostile::Hostile, ordinary::Ordinary};
use serde_json::Value;
use utoipa::OpenApi;

#[derive(Debug, ApiErrorCatalog)]
#[expect(dead_code)]
enum ApiError {
    #[api_error(status = 418)]
    Teapot,
    #[api_error(transparent)]
    Ordinary(Ordinary),
    #[api_error(transparent)]
    Hostile(Box<Hostile>),
}

subset! {
    struct GetOrder: Ordinary { Io, RateLimited, NoRoute, OrderNotFound, Internal }
    struct Mixed: ApiError { Teapot, Hostile } + Ordinary { Expired }
}

fn codes<S: Subset>() -> Vec<&'static str> {
    S::entries().map(|entry| entry.code()).collect()
}

fn keys(object: &Value) -> Vec<&str> {
    let mut keys: Vec<_> = object.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}

#[test]
fn a_subset_has_each_chosen_entry_once_in_the_catalogs_order() {
    assert_eq!(codes::<GetOrder>(), ["order_not_found", "no_route", "rate_limited", "internal"]);
    let hostile = Hostile::CATALOG.entries().map(|entry| entry.code());
    assert_eq!(codes::<Mixed>(), Vec::from_iter(["teapot", "expired"].into_iter().chain(hostile)));
}

#[test]
fn its_document_has_only_those() {
    let document: Value = serde_json::from_str(&GetOrder::openapi()).unwrap();
    assert_eq!(keys(&document["components"]["responses"]), ["404", "429", "500", "5XX"]);
    let mut schemas = keys(&document["components"]["schemas"]);
    schemas.retain(|name| !name.ends_with("Body") && !name.ends_with("Details"));
    assert_eq!(
        schemas,
        ["InternalError", "NoRouteError", "OrderNotFoundError", "RateLimitedError"]
    );
}

#[test]
fn utoipa_takes_a_subset_or_the_whole_catalog() {
    #[utoipa::path(get, path = "/order", responses((status = 200), GetOrder))]
    #[expect(dead_code)]
    fn get_order() {}

    #[utoipa::path(get, path = "/any", responses(Responses<Ordinary>))]
    #[expect(dead_code)]
    fn any() {}

    #[derive(OpenApi)]
    #[openapi(paths(get_order, any))]
    struct Api;

    let paths = &serde_json::to_value(Api::openapi()).unwrap()["paths"];
    let (some, all) = (&paths["/order"]["get"]["responses"], &paths["/any"]["get"]["responses"]);
    assert_eq!(keys(some), ["200", "404", "429", "500", "5XX"]);
    assert_eq!(
        keys(&some["404"]["content"]["application/json"]["examples"]),
        ["no_route", "order_not_found"]
    );
    assert_eq!(keys(&some["429"]["headers"]), ["Retry-After", "X-Limit"]);
    assert_eq!(
        keys(all),
        ["400", "401", "402", "404", "409", "413", "422", "429", "500", "503", "5XX"],
    );
}
