//! Details of the user's own types, which schemars describes.

use std::collections::BTreeMap;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::samples::ordinary::Ordinary;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

use super::reading::{Reading, assert_says};
use crate::awkward::Awkward;
use crate::described::Described;

fn details<E: ApiErrorCatalog>(code: &str) -> String {
    let section = Reading::of_markdown(&E::CATALOG.markdown()).section(code);
    Vec::from_iter(section.lines().filter(|line| line.starts_with('`'))).join("\n")
}

#[test]
fn a_struct_has_its_fields_and_an_enum_its_values() {
    insta::assert_snapshot!(details::<Ordinary>("40201"), @r#"
    `due` (object)
    `due.cents` (integer)
    `due.currency` (`"Eur"` or `"Usd"`)
    `earlier` (array of objects; optional)
    `earlier[].cents` (integer)
    `earlier[].currency` (`"Eur"` or `"Usd"`)
    `trace` (any JSON value)
    "#);
}

#[test]
fn enums_with_data_tuples_and_types_that_hold_themselves() {
    let all = ["filter", "unreadable", "quota"].map(details::<Awkward>).join("\n\n");
    insta::assert_snapshot!(all, @r#"
    `rule` (`"Always"` or object)
    `rule.Is` (object; optional)
    `rule.Is.field` (string)
    `rule.Not` (`"Always"` or object; optional): For its fields, see `rule`.
    `area` (object; optional)
    `area.shape` (`"circle"` or `"square"`)
    `area.radius` (number; if `shape` is `"circle"`)
    `area.side` (integer; if `shape` is `"square"`)

    `page` (object)
    `page.anything` (any JSON value)
    `page.by_key` (object of JSON values)
    `page.each` (array of JSON values)
    `page.pair` (array)
    `page.pair[0]` (integer)
    `page.pair[1]` (string)
    `page.set` (array of strings)
    `page.sku` (string)
    `raw` (any JSON value)
    `ratio` (number)

    `quota` (object): Named like the variant that holds it.
    `quota.earlier` (object or null): For its fields, see `quota`.
    `quota.limit` (integer)
    `quota.period` (`"Day"` or `"Month"`): `"Month"`: From the first of each.
    `quota.used` (number): The share that is used.
    "#);
}

#[test]
fn an_example_has_the_structure_of_the_type() {
    let page = Reading::of_markdown(&Ordinary::CATALOG.markdown());
    let example = page.code_blocks.iter().find(|body| body.contains("40201")).unwrap();
    let body: Value = serde_json::from_str(example).unwrap();
    assert_eq!(body["error"]["details"]["due"], json!({ "cents": 42, "currency": "Eur" }));
    assert!(Described::of(&Ordinary::CATALOG.openapi()).validator("402").is_valid(&body));
}

#[test]
fn a_type_that_is_used_many_times_is_listed_once() {
    #[derive(Debug, Serialize, JsonSchema)]
    struct Leaf {
        /// It is <b>text</b>.
        size: u8,
    }
    #[derive(Debug, Serialize, JsonSchema)]
    struct Branch {
        left: Leaf,
        right: BTreeMap<String, Leaf>,
    }
    #[derive(Debug, ApiErrorCatalog)]
    #[expect(dead_code)]
    enum Errors {
        #[api_error(status = 400)]
        Unbalanced(#[api_error(detail = "tree")] Branch),
    }

    let list = details::<Errors>("unbalanced");
    assert_eq!(list.matches("size").count(), 1, "{list}");
    assert_says(
        &list,
        &[
            "`tree.left.size` (integer): It is <b>text</b>.",
            "`tree.right` (object of objects): For its fields, see `tree.left`.",
        ],
    );
}
