use std::collections::BTreeMap;

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, serde::Serialize)]
struct Price {
    cents: u32,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 402)]
struct Declined {
    /// What the order costs.
    #[api_error(detail, example = {"cents": 1_299, "notes": [null, true]})]
    price: Price,
    #[api_error(detail, example = "ord_\"42\"")]
    order: String,
    #[api_error(detail, example = [-1, 2.50, 1e3])]
    rates: Vec<f64>,
    #[api_error(detail, example = {"a": null})]
    limits: BTreeMap<String, Option<u8>>,
}

#[test]
fn an_example_is_kept_as_json_and_a_doc_comment_as_the_description() {
    let details = Declined::CATALOG.entries().next().unwrap().details();
    let examples: Vec<_> = details.iter().map(|detail| detail.example().unwrap()).collect();
    assert_eq!(
        examples,
        [
            r#"{"cents":1299,"notes":[null,true]}"#,
            r#""ord_\"42\"""#,
            "[-1,2.5,1000.0]",
            r#"{"a":null}"#
        ]
    );
    assert_eq!((details[0].description(), details[1].description()), ("What the order costs.", ""));
}
