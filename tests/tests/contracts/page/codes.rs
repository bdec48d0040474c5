//! What the page says about each code, and how much.

#![expect(dead_code)]

use std::time::Duration;

use api_error_catalog::__private::Bare;
use api_error_catalog::{ApiErrorCatalog, Issues, Received, Retry, StatusCode};
use serde_json::Value;

use super::reading::{Reading, assert_says};

/// A shop with 21 codes, of which a third have details.
#[derive(Debug, ApiErrorCatalog)]
#[rustfmt::skip]
enum Shop {
    /// The request cannot be read.
    #[api_error(status = 400, fallback = "4xx")] BadRequest,
    /// The coupon has expired.
    #[api_error(status = 400)] CouponExpired,
    /// The token is missing or invalid.
    #[api_error(status = 401, headers("WWW-Authenticate" = "Bearer"))] Unauthenticated,
    /// The bank refused the card.
    #[api_error(status = 402)] CardDeclined(#[api_error(detail = "reason")] String),
    /// The balance does not cover the order.
    #[api_error(status = 402)] InsufficientFunds(#[api_error(detail = "cents")] u64),
    /// The token lacks a scope.
    #[api_error(status = 403)] Forbidden(#[api_error(detail = "scope")] String),
    /// The account is suspended.
    #[api_error(status = 403)] AccountSuspended,
    /// No order has this id.
    #[api_error(status = 404)] OrderNotFound(#[api_error(detail = "id")] u64),
    /// No product has this SKU.
    #[api_error(status = 404)] ProductNotFound(#[api_error(detail = "sku")] String),
    /// No customer has this id.
    #[api_error(status = 404)] CustomerNotFound,
    /// The order has been shipped already.
    #[api_error(status = 409)] OrderShipped,
    /// The stock does not cover the order.
    #[api_error(status = 409)] OutOfStock(#[api_error(detail = "left")] u32),
    /// Another customer has this email address.
    #[api_error(status = 409)] EmailTaken,
    /// The cart has expired.
    #[api_error(status = 410)] CartExpired,
    /// The order changed since you read it.
    #[api_error(status = 412)] VersionMismatch,
    /// Some fields are invalid.
    #[api_error(status = 422)] Invalid(#[api_error(issues)] Issues),
    /// We do not ship to this address.
    #[api_error(status = 422)] Undeliverable,
    /// You have sent too many requests.
    #[api_error(status = 429)] RateLimited(#[api_error(retry_after)] Duration),
    /// The server failed unexpectedly.
    #[api_error(status = 500, fallback = "5xx")] Internal,
    /// The payment provider failed.
    #[api_error(status = 502)] ProviderFailed,
    /// The shop is closed for maintenance.
    #[api_error(status = 503)] Maintenance,
}

api_error_catalog_tests::same_from_source!("tests/contracts/main.rs", crate::page::codes::Shop);

fn shop() -> Reading {
    Reading::of_markdown(&Shop::CATALOG.markdown())
}

/// It counts as `wc -w` does, so each `|` of a table and each `{` of an example is a word.
#[test]
fn a_page_of_21_codes_has_at_most_1500_words() {
    assert_eq!(Shop::CATALOG.entries().count(), 21);
    let words = Shop::CATALOG.markdown().split_whitespace().count();
    assert!(words <= 1500, "{words}");
}

#[test]
fn a_code_has_an_example_only_where_that_adds_something() {
    let codes = ["order_not_found", "invalid", "rate_limited", "order_shipped", "unauthenticated"];
    let has_example = codes.map(|code| shop().section(code).contains("‹pre›"));
    assert_eq!(has_example, [true, true, false, false, false]);
}

#[test]
fn a_reader_can_look_up_a_status() {
    let row = "| 402 Payment Required | [`card_declined`](#card_declined), \
               [`insufficient_funds`](#insufficient_funds) |";
    assert_says(&Shop::CATALOG.markdown(), &[row]);
    assert_eq!(shop().section("codes-by-status").matches("‹tr›").count(), 1 + 13);
}

#[test]
fn a_class_fallback_is_retried_as_its_status_says() {
    assert_says(&Shop::CATALOG.markdown_table(), &["| 400, other 4xx | Depends on the status |"]);
    assert_says(&Shop::CATALOG.markdown(), &["| 400, other 4xx | Depends on the status |"]);
    let advice = "Retry: Depends on the status. 401: Once, with fresh credentials. \
                  408: ‹a #when-to-retry›With backoff, if safe to repeat‹/a›. \
                  429: ‹a #when-to-retry›Yes, after a delay‹/a›. Others: No.";
    assert_says(&shop().section("bad_request"), &[advice]);
    assert_says(
        &shop().section("internal"),
        &["501, 505, 506, 507, 508, 510, 511: No. Others: ‹a"],
    );

    let retry = |status| {
        let bare = Bare::new(Shop::CATALOG, StatusCode::from_u16(status).unwrap()).unwrap();
        Received::new(Shop::CATALOG, &bare.render().to_response()).retry()
    };
    let expected =
        [Retry::Reauthenticate, Retry::Backoff, Retry::AfterDelay, Retry::Never, Retry::Never];
    assert_eq!([401, 408, 429, 405, 501].map(retry), expected);
}

#[test]
fn a_class_fallback_is_never_retried_if_other_codes_take_the_retryable_statuses() {
    #[derive(Debug, ApiErrorCatalog)]
    #[rustfmt::skip]
    enum Covered {
        #[api_error(status = 400, fallback = "4xx")] BadRequest,
        #[api_error(status = 401, fallback)] Unauthenticated,
        #[api_error(status = 408, fallback)] Timeout,
        #[api_error(status = 429, fallback)] RateLimited,
    }
    assert!(!Covered::CATALOG.markdown().contains("Depends on the status"));
}

#[test]
fn openapi_gives_a_class_fallback_no_example_under_the_status_of_other_codes() {
    let document: Value = serde_json::from_str(&Shop::CATALOG.openapi()).unwrap();
    let response = |key: &str| &document["components"]["responses"][key];
    let content = |key| &response(key)["content"]["application/json"];
    let has_example =
        ["400", "402", "4XX"].map(|key| content(key)["examples"]["bad_request"].is_object());
    assert_eq!(has_example, [true, false, true]);
    // A bare 402 is sent with that code, so the schema must allow it.
    assert!(content("402")["schema"].to_string().contains("BadRequestError"));
    assert_says(
        response("402")["description"].as_str().unwrap(),
        &["`bad_request`: The catch-all code"],
    );
}

#[test]
fn variants_with_one_code_and_status_have_one_row_and_one_section() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Orders {
        /// The server failed.
        #[api_error(status = 500, shared_code)]
        Internal,
    }
    #[derive(Debug, ApiErrorCatalog)]
    enum Billing {
        /// The ledger failed.
        #[api_error(status = 500, shared_code, headers("X-Ledger" = "down"))]
        Internal(#[api_error(detail = "ledger", example = 3)] u8),
    }
    #[derive(Debug, ApiErrorCatalog)]
    enum Api {
        #[api_error(transparent)]
        Orders(Orders),
        #[api_error(transparent)]
        Billing(Billing),
        /// The server failed.
        #[deprecated]
        #[api_error(status = 500, shared_code)]
        Internal,
    }

    let (page, table) = (Api::CATALOG.markdown(), Api::CATALOG.markdown_table());
    assert_eq!([&page, &table].map(|text| text.matches("| 500 |").count()), [1, 1]);
    assert!(!page.contains("Case 1") && !page.contains("Deprecated"), "{page}");
    let section = Reading::of_markdown(&page).section("internal");
    assert!(section.starts_with("The server failed.\nThe ledger failed.\n‹ul›"), "{section}");
    assert_eq!([section.matches("Retry").count(), section.matches("‹pre›").count()], [1, 1]);
    assert_says(
        &section,
        &["Header, in some cases: `X-Ledger: down`", "`ledger` (integer; optional)"],
    );
}
