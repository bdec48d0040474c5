//! The TypeScript and Python modules as text. `.ci/check-exports` and `.ci/check-clients` run them.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::samples::{hostile::Hostile, ordinary::Ordinary, suites};

/// The part of a module that comes from the catalog.
fn between<'a>(module: &'a str, start: &str, end: &str) -> &'a str {
    &module[module.find(start).unwrap()..module.find(end).unwrap()]
}

#[test]
fn typescript() {
    let module = Ordinary::CATALOG.typescript();
    insta::assert_snapshot!(between(&module, "/** Every code", "/**\n * Reads an error response."));
}

#[test]
fn python() {
    insta::assert_snapshot!(between(&Ordinary::CATALOG.python(), "# Every code", "_BY_CODE:"));
}

#[derive(Debug, ApiErrorCatalog)]
#[expect(dead_code, reason = "only its catalog is used")]
enum Described {
    #[api_error(status = 502)]
    Declined {
        /// What the *bank* calls it.
        ///
        /// See `codes`. */ @deprecated # noqa
        #[api_error(detail, example = ["a */ b", "ana@example.com"])]
        reasons: Vec<String>,
        #[api_error(detail, example = 1299)]
        cents: Option<u32>,
        #[api_error(status)]
        upstream: u16,
    },
}

api_error_catalog_tests::same_from_source!("tests/contracts/main.rs", crate::modules::Described);

#[test]
fn a_details_doc_comment_and_example_stand_beside_it() {
    let module = Described::CATALOG.typescript();
    insta::assert_snapshot!(between(&module, "/** Every code", "/** An error response. A"), @r#"
    /** Every code that the API declares. */
    export type ErrorCode =
      /** 502 (the status may vary): Bad Gateway */
      | "declined";

    /** 502 (the status may vary): Bad Gateway */
    export interface DeclinedDetails {
      /**
       * What the bank calls it.
       *
       * See `codes`. *\/ \@deprecated # noqa
       * @example ["a *\/ b","ana@example.com"]
       */
      readonly reasons: string[];
      /** @example 1299 */
      readonly cents?: number;
    }
    "#);
    let module = Described::CATALOG.python();
    insta::assert_snapshot!(between(&module, "# Every code", "# An error response. A"), @r#"
    # Every code that the API declares.
    ErrorCode: TypeAlias = Literal[
        # 502 (the status may vary): Bad Gateway
        "declined"
    ]

    DeclinedDetails = TypedDict(
        "DeclinedDetails",
        {
            #: What the bank calls it.
            #:
            #: See `codes`. */ @deprecated #: noqa
            #: Example: ["a */ b","ana@example.com"]
            "reasons": list[str],
            #: Example: 1299
            "cents": typing.NotRequired[int],
        },
    )
    "#);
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
