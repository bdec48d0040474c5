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

#[test]
fn an_example_fills_a_placeholder_as_its_format_spec_says() {
    #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
    #[api_error(status = 400, message = display)]
    enum E {
        #[error("no model is named {0:?}")]
        NoModel(#[api_error(example = "mini")] String),
        #[error("short")]
        #[api_error(message = "You lack {amount:.2} on {card:04}.")]
        Short {
            #[api_error(example = 3)]
            amount: f64,
            #[api_error(example = 42)]
            card: u16,
        },
    }
    let page = E::CATALOG.markdown();
    for error in [E::NoModel("mini".into()), E::Short { amount: 3.0, card: 42 }] {
        let message = serde_json::to_string(&error.message()).unwrap();
        assert!(page.contains(&message), "no {message} in\n{page}");
    }
}

#[test]
fn an_example_finds_its_place_among_a_formats_arguments() {
    #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
    #[api_error(status = 400, message = display)]
    enum E {
        #[error("{1} is above {0}", .limit, .size)]
        Numbered {
            #[api_error(example = 9)]
            size: u8,
            #[api_error(example = 5)]
            limit: u8,
        },
        #[error("{:.*} in {}", 1, .share, .unit)]
        Precise {
            #[api_error(example = 0.5)]
            share: f32,
            #[api_error(example = "kg")]
            unit: &'static str,
        },
    }
    let page = E::CATALOG.markdown();
    for error in [E::Numbered { size: 9, limit: 5 }, E::Precise { share: 0.5, unit: "kg" }] {
        assert!(page.contains(&*error.message()), "no {error} in\n{page}");
    }
}
