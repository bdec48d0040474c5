//! The reference page, read back as HTML.

mod anchors;
mod codes;
mod comments;
mod details;
mod documented;
mod examples;
mod forms;
mod handling;
mod layers;
mod random;
mod reading;
mod reference_apis;
mod safety;
mod settings;
mod sites;

use api_error_catalog::{ApiErrorCatalog, Catalog, Received};
use api_error_catalog_tests::samples::ordinary::Ordinary;
use api_error_catalog_tests::samples::{apis, suites};

use reading::Reading;

fn catalogs() -> Vec<&'static Catalog> {
    let apis = apis().into_iter().map(|(_, catalog)| catalog);
    apis.chain(suites().iter().map(|suite| suite.catalog)).collect()
}

#[test]
fn the_pages_of_shapes_that_are_no_presets() {
    for (name, catalog) in apis().into_iter().filter(|it| ["matrix", "payments"].contains(&it.0)) {
        insta::assert_snapshot!(name, catalog.markdown());
    }
}

#[test]
fn a_page_with_every_kind_of_variant() {
    insta::assert_snapshot!(Ordinary::CATALOG.markdown());
}

#[test]
fn each_code_with_details_or_issues_has_an_example_that_a_client_reads_as_that_code() {
    for catalog in catalogs() {
        let page = Reading::of_markdown(&catalog.markdown());
        let code_of = |body: &String| {
            let response = http::Response::new(body.as_bytes());
            Received::new(catalog, &response).code().map(str::to_owned)
        };
        let codes: Vec<_> = page.code_blocks.iter().filter_map(code_of).collect();
        let mut entries =
            catalog.entries().filter(|it| it.has_issues() || !it.details().is_empty());
        assert!(entries.all(|entry| codes.iter().any(|code| code == entry.code())));
    }
}

#[test]
fn an_empty_catalog_still_has_a_page() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Empty {}

    let page = Empty::CATALOG.markdown();
    assert!(page.contains("- 404: <a id=\"not_found\"></a>`not_found`"), "{page}");
    assert!(!page.contains("Codes in detail"));
    assert!(!Empty::CATALOG.page().to_html().contains("<input"));
}

#[test]
fn ten_times_the_codes_make_ten_times_the_page() {
    let sizes = |codes| {
        let page = random::plain_catalog(codes).page().group_by_tag("area");
        [page.to_string().len(), page.to_html().len()]
    };
    for (small, large) in sizes(1000).into_iter().zip(sizes(10_000)) {
        assert!((9 * small..11 * small).contains(&large), "{small}, {large}");
    }
}
