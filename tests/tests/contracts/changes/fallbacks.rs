//! The code that a bare status is answered with.

#![expect(dead_code)]

use api_error_catalog::ApiErrorCatalog;

use super::support::{changes, facts, manifest};

#[derive(Debug, ApiErrorCatalog)]
enum Shop {
    #[api_error(status = 404, fallback)]
    NoShelf,
}

#[derive(Debug, ApiErrorCatalog)]
enum Bank {
    #[api_error(status = 404, fallback)]
    NoVault,
}

#[derive(Debug, ApiErrorCatalog)]
enum ModestBank {
    #[api_error(status = 404)]
    NoVault,
}

api_error_catalog_tests::same_from_source!(
    "tests/contracts/main.rs",
    crate::changes::fallbacks::Shop,
    crate::changes::fallbacks::Bank,
    crate::changes::fallbacks::ModestBank
);

macro_rules! nesting {
    ($first:ty, $second:ty) => {
        manifest! { #[api_error(transparent)] First($first), #[api_error(transparent)] Second($second) }
    };
}

#[test]
fn swapping_nested_catalogs_changes_the_fallback() {
    insta::assert_snapshot!(
        changes(&nesting!(Shop, Bank), &nesting!(Bank, Shop)),
        @"! The code `no_shelf` no longer answers for a bare 404, which now gets `no_vault`; restore the order of the nested catalogs, or remove the other `fallback`."
    );
}

#[test]
fn a_fallback_that_never_wins_may_come_and_go() {
    assert_eq!(changes(&nesting!(Shop, Bank), &nesting!(Shop, ModestBank)), "");
    assert_eq!(changes(&nesting!(Shop, ModestBank), &nesting!(Shop, Bank)), "");
    assert_eq!(
        facts(&nesting!(Bank, Shop), &nesting!(ModestBank, Shop)),
        "! The code `no_vault` no longer answers for a bare 404, which now gets `no_shelf`",
    );
}

#[test]
fn retiring_a_code_may_not_change_what_a_bare_status_gets() {
    insta::assert_snapshot!(
        changes(&manifest!(#[api_error(status = 404, fallback)] NoRoute), &manifest!([retired("no_route")])),
        @r"
    ! The code `no_route` no longer answers for a bare 404; restore it, and take it out of `retired`.
    + The code `no_route` was retired; update the manifest, and keep the code in `retired` for good.
    "
    );
    insta::assert_snapshot!(
        changes(&manifest!(#[api_error(status = 404)] NotFound), &manifest!([retired("not_found")])),
        @r"
    ! A bare 404 was answered with `not_found`, which is now retired; keep a variant with that code, and take it out of `retired`.
    + The code `not_found` was retired; update the manifest, and keep the code in `retired` for good.
    "
    );
    let covered = manifest! {
        #[api_error(status = 404)] NotFound,
        #[api_error(status = 400, fallback = "4xx")] Refused,
    };
    let now =
        manifest!([retired("not_found")] #[api_error(status = 400, fallback = "4xx")] Refused);
    assert_eq!(facts(&covered, &now), "+ The code `not_found` was retired");
}

#[test]
fn a_new_fallback_may_not_take_a_status_from_its_class() {
    let released = manifest! { #[api_error(status = 500, fallback = "5xx")] Internal };
    let now = manifest! {
        #[api_error(status = 500, fallback = "5xx")] Internal,
        #[api_error(status = 503, fallback)] Busy,
    };
    insta::assert_snapshot!(facts(&released, &now), @r"
    ! The code `internal` no longer answers for a bare 503, which now gets `busy`
    + The code `busy` is new, and answers for a bare 503
    ");
}

#[test]
fn a_fallback_may_widen_to_its_class_or_give_way_to_the_same_code() {
    let exact = manifest! { #[api_error(status = 404, fallback)] NotFound };
    let class = manifest! { #[api_error(status = 404, fallback = "4xx")] NotFound };
    assert_eq!(facts(&exact, &class), "+ The code `not_found` now answers for a bare 4xx");
    assert_eq!(facts(&class, &exact), "! The code `not_found` no longer answers for a bare 4xx");
    assert_eq!(facts(&exact, &manifest! { #[api_error(status = 404)] NotFound }), "");
}
