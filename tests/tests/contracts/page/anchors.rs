//! Where links land.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::samples::ordinary::Ordinary;
use api_error_catalog_tests::samples::suites;
use http::StatusCode;

use super::catalogs;
use super::reading::Reading;

/// Each section's anchor, the id that sites gave its longer heading in an earlier release, and its title.
pub const OF_SECTIONS: [(&str, &str, &str); 7] = [
    ("the-error-body", "the-error-body-and-its-meaning", "The error body"),
    ("codes-at-a-glance", "codes-at-a-glance-with-statuses", "Codes at a glance"),
    ("codes-in-detail", "codes-in-detail-with-examples", "Codes in detail"),
    ("validation-issues", "validation-issues-in-a-request", "Validation issues"),
    ("when-to-retry", "when-to-retry-and-how", "When to retry"),
    ("other-failures", "other-failures-by-status", "Other failures"),
    (
        "deprecated-and-retired-codes",
        "deprecated-and-retired-codes-to-know-of",
        "Deprecated and retired codes",
    ),
];

#[test]
fn a_docs_url_lands_on_its_code_whatever_the_code_holds() {
    for catalog in suites().iter().map(|suite| suite.catalog) {
        let page = catalog.page();
        for read in [Reading::of_markdown(&page.to_string()), Reading::of(&page.to_html())] {
            let bare = catalog.fallback_for(StatusCode::METHOD_NOT_ALLOWED).unwrap();
            for entry in catalog.entries().chain([bare]) {
                let line = read.target(&catalog.docs_url(entry).unwrap()).unwrap();
                assert!(line.contains(&format!("‹code›{}‹/code›", entry.code())), "{line}");
            }
            assert_eq!(read.target("#%3Cb%3Eold%3C%2Fb%3E"), Some("‹code›<b>old</b>‹/code›"));
        }
    }
}

#[test]
fn each_id_is_there_once_and_each_link_has_one() {
    for page in catalogs().into_iter().map(|catalog| catalog.page()) {
        for read in [Reading::of_markdown(&page.to_string()), Reading::of(&page.to_html())] {
            assert_eq!((read.repeated_ids(), read.dead_links()), (vec![], vec![]));
        }
    }
}

#[test]
fn the_anchors_that_others_link_to_stay() {
    let read = Reading::of_markdown(&Ordinary::CATALOG.markdown());
    let file = Reading::of_file(&Ordinary::CATALOG.page().to_html());
    for (anchor, alias, title) in OF_SECTIONS {
        let [anchor, alias] = [anchor, alias].map(|id| format!("#{id}"));
        let targets = [read.target(&anchor), read.target(&alias), file.target(&anchor)];
        assert_eq!(targets, [Some(format!("‹h2›{title}").as_str()); 3]);
    }
    let anchors = "order_not_found 40201 order_locked bad_request client_error payment_required \
                   im_a_teapot gone";
    for anchor in anchors.split(' ') {
        assert!(read.target(&format!("#{anchor}")).is_some(), "{anchor}");
    }
    let beside_a_code = Reading::of_markdown(&suites()[0].catalog.markdown());
    assert_eq!(
        beside_a_code.target("#when-to-retry-reference"),
        Some("‹h2›When to retry (reference)")
    );
}

#[test]
fn rare_statuses_take_one_sentence_at_which_their_links_land() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(retired("locked"))]
    enum Empty {}

    let read = Reading::of_markdown(&Empty::CATALOG.markdown());
    let rule = "A rarer status has its standard name as its code, such as \
                ‹code›payment_required‹/code› for 402.";
    assert_eq!([read.target("#im_a_teapot"), read.target("#loop_detected")], [Some(rule); 2]);
    assert!(!read.text().contains("teapot"));
    assert!(read.text().contains("423: ‹code›http_423‹/code›"), "an exception is listed");
}

#[test]
fn a_bare_status_has_no_retired_code_and_links_to_no_other_status() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(rename_all = "SCREAMING_SNAKE_CASE", retired("NOT_FOUND"))]
    #[expect(dead_code)]
    enum Split {
        #[api_error(status = 400)]
        Forbidden,
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(rename_all = "SCREAMING_SNAKE_CASE")]
    #[expect(dead_code)]
    enum Outer {
        #[api_error(transparent)]
        Split(Split),
    }

    let bare = Split::CATALOG.fallback_for(StatusCode::NOT_FOUND).unwrap();
    assert_eq!(Outer::CATALOG.fallback_for(StatusCode::NOT_FOUND), Some(bare));
    assert_eq!((bare.code(), bare.status().as_u16()), ("HTTP_404", 404));
    let page = Split::CATALOG.markdown();
    assert!(page.contains("- 404: <a id=\"HTTP_404\"></a>`HTTP_404`"), "{page}");
    assert!(page.contains("- 403: `FORBIDDEN`"), "{page}");
}
