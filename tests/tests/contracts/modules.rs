//! The TypeScript and Python modules as text. `.ci/check-exports` compiles and runs them.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::samples::{hostile::Hostile, ordinary::Ordinary, suites};

/// The part of a module that comes from the catalog.
fn between<'a>(module: &'a str, start: &str, end: &str) -> &'a str {
    &module[module.find(start).unwrap()..module.find(end).unwrap()]
}

#[test]
fn typescript() {
    let module = Ordinary::CATALOG.typescript();
    insta::assert_snapshot!(between(&module, "/** Every code", "/** Reads an error response."));
}

#[test]
fn python() {
    insta::assert_snapshot!(between(&Ordinary::CATALOG.python(), "# Every code", "_BY_CODE:"));
}

#[test]
fn no_export_can_end_a_script_element_or_hide_a_line_break() {
    let catalog = Hostile::CATALOG;
    for export in [catalog.typescript(), catalog.python(), catalog.openapi()] {
        for text in ["</script", "<!--", "\u{2028}", "\r"] {
            assert!(!export.contains(text), "{text:?} in {export}");
        }
    }
}

/// Each map of the standard library has another order.
#[test]
fn every_output_is_the_same_each_time() {
    let outputs = || {
        let of_suite = suites().into_iter().map(|suite| {
            let (it, utoipa) = (suite.catalog, suite.utoipa.to_string());
            [
                it.markdown(),
                it.manifest().to_json(),
                it.openapi(),
                it.typescript(),
                it.python(),
                utoipa,
            ]
        });
        of_suite.collect::<Vec<_>>()
    };
    assert!(outputs() == outputs());
}
