//! The names in an OpenAPI document, and the schemas and examples of awkward details.

#![expect(dead_code)]

use std::collections::{BTreeMap, BTreeSet};

use api_error_catalog::export::{Responses, Subset};
use api_error_catalog::{ApiErrorCatalog, Issues, envelope, subset};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::IntoResponses;

use crate::described::{Described, both_ways};

macro_rules! described {
    ([$($key:tt)*] $($variants:tt)*) => {{
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error($($key)*)]
        enum ApiError { $($variants)* }
        Described::of(&ApiError::CATALOG.openapi())
    }};
    ($($variants:tt)*) => { described!([envelope = envelope::Minimal] $($variants)*) };
}

fn names(described: &Described) -> Vec<&str> {
    let names = described.components["schemas"].as_object().unwrap().keys();
    BTreeSet::from_iter(names.map(String::as_str)).into_iter().collect()
}

fn code_of<'a>(described: &'a Described, name: &str) -> &'a Value {
    &described.components["schemas"][name]["properties"]["error"]["const"]
}

#[test]
fn names_do_not_depend_on_order() {
    let first = described! {
        #[api_error(status = 500)] Internal,
        #[api_error(status = 500)] InternalError,
        #[api_error(status = 400, code = "a.b")] Dotted,
        #[api_error(status = 400, code = "a_b")] Plain,
        #[api_error(status = 409, code = "big", shared_code)] Tall(#[api_error(detail = "h")] u8),
        #[api_error(status = 409, code = "big", shared_code)] Wide,
    };
    let second = described! {
        #[api_error(status = 409, code = "big", shared_code)] Wide,
        #[api_error(status = 409, code = "big", shared_code)] Tall(#[api_error(detail = "h")] u8),
        #[api_error(status = 400, code = "a_b")] Plain,
        #[api_error(status = 400, code = "a.b")] Dotted,
        #[api_error(status = 500)] InternalError,
        #[api_error(status = 500)] Internal,
    };
    assert_eq!(first.components["schemas"], second.components["schemas"]);
    assert_eq!(
        names(&first),
        [
            "ABError",
            "ABError400",
            "BigError409",
            "BigError409Wide",
            "InternalError",
            "InternalError500"
        ],
    );
    assert_eq!(code_of(&first, "InternalError"), "internal_error");
    assert_eq!(code_of(&first, "ABError"), "a_b");
}

#[test]
fn a_subset_has_the_names_of_its_catalog() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Minimal)]
    enum ApiError {
        #[api_error(status = 500)]
        Internal,
        #[api_error(status = 500)]
        InternalError,
    }
    subset!(struct Short: ApiError { Internal });
    assert_eq!(names(&Described::of(&Short::openapi())), ["InternalError500"]);
}

#[test]
fn each_inner_object_has_a_name() {
    let described = described! {
        [envelope = envelope::Flagged]
        #[api_error(status = 422)] Invalid(#[api_error(issues)] Issues),
    };
    assert_eq!(
        names(&described),
        ["InvalidError", "InvalidErrorItem", "InvalidErrorLocation", "InvalidErrorMeta"],
    );
    let described = described! {
        [envelope = envelope::Nested]
        #[api_error(status = 404)] Gone(#[api_error(detail = "id")] u8),
    };
    assert_eq!(names(&described), ["GoneError", "GoneErrorBody", "GoneErrorDetails"]);

    envelope! { struct Either { "errors": issues { "at": pointer } else [{ "code": code }] } }
    let described = described! {
        [envelope = Either]
        #[api_error(status = 422)] Invalid(#[api_error(issues)] Issues),
    };
    assert_eq!(names(&described), ["InvalidError", "InvalidErrorItem", "InvalidErrorOtherItem"]);
}

macro_rules! named {
    ($($type:ident: $name:literal,)*) => {$(
        #[derive(Debug, Serialize, JsonSchema)]
        #[schemars(rename = $name)]
        struct $type { n: u8 }
    )*};
}

#[test]
fn a_legal_name_stays() {
    named! { A: "3DSecure", B: "_Private", C: "a.b.Sum", D: "kebab-case", E: "snake_case", }
    let described = described! {
        #[api_error(status = 402)] Payment(#[api_error(detail = "all")] (A, B, C, D, E)),
    };
    assert_eq!(
        names(&described),
        ["3DSecure", "PaymentError", "_Private", "a.b.Sum", "kebab-case", "snake_case"],
    );
    let body = &described.content("402")["examples"]["payment"]["value"];
    assert!(described.validator("402").is_valid(body));
}

#[test]
fn a_types_name_is_made_legal_and_yields_to_a_code() {
    named! { A: "Page<Order>", B: "Größe der Kiste", C: "PaymentError", D: "v1.Sum", E: "Page_for_Sum", F: "订单", }
    let described = described! {
        #[api_error(status = 402)]
        Payment {
            #[api_error(detail)] a: A, #[api_error(detail)] b: B, #[api_error(detail)] c: C,
            #[api_error(detail)] d: D, #[api_error(detail)] e: E, #[api_error(detail)] f: F,
        },
    };
    assert_eq!(
        names(&described),
        [
            "GrosseDerKiste",
            "PageOrder",
            "Page_for_Sum",
            "PaymentError",
            "PaymentErrorDetail",
            "Type",
            "v1.Sum"
        ],
    );
    assert_eq!(code_of(&described, "PaymentError"), "payment");
    let mut body = described.content("402")["examples"]["payment"]["value"].clone();
    assert!(described.validator("402").is_valid(&body));
    body["b"]["n"] = json!("wrong");
    assert!(!described.validator("402").is_valid(&body));
}

#[test]
fn utoipas_titles_differ_within_an_operation() {
    #[derive(Debug, ApiErrorCatalog)]
    enum ApiError {
        #[api_error(status = 500, fallback = "5xx")]
        Internal,
    }
    let described = Described::by_utoipa(Responses::<ApiError>::responses());
    let titles = ["500", "5XX"].map(|key| described.content(key)["schema"]["title"].clone());
    assert_eq!(titles, ["InternalError", "InternalErrorAt5XX"]);
}

#[test]
fn utoipa_has_one_titled_object_for_a_tag_and_its_struct() {
    #[derive(Debug, Serialize, JsonSchema)]
    struct Card {
        last4: String,
    }

    #[derive(Debug, Serialize, JsonSchema)]
    #[serde(tag = "by")]
    enum Method {
        Card(Card),
        Cash,
    }

    let described = {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = envelope::Minimal)]
        enum ApiError {
            #[api_error(status = 402)]
            Unpaid(#[api_error(detail = "method")] Method),
        }
        Described::by_utoipa(Responses::<ApiError>::responses())
    };
    let card = &described.content("402")["schema"]["properties"]["method"]["oneOf"][0];
    assert_eq!(card["title"], "MethodCard");
    assert_eq!(card["required"], json!(["by", "last4"]));
}

#[test]
fn a_float_that_json_cannot_hold_is_valid() {
    #[derive(Debug, Serialize, JsonSchema)]
    struct Reading {
        value: f32,
    }

    #[derive(Debug, ApiErrorCatalog)]
    enum ApiError {
        #[api_error(status = 400)]
        Odd {
            #[api_error(detail)]
            plain: f64,
            #[api_error(detail)]
            optional: Option<f64>,
            #[api_error(detail)]
            nested: BTreeMap<u8, Vec<f64>>,
            #[api_error(detail)]
            own: Reading,
        },
    }

    let error = ApiError::Odd {
        plain: f64::NAN,
        optional: Some(f64::INFINITY),
        nested: BTreeMap::from([(1, vec![f64::NEG_INFINITY])]),
        own: Reading { value: f32::NAN },
    };
    assert_eq!(error.to_json().matches("null").count(), 4);
    let body = serde_json::from_str(&error.to_json()).unwrap();
    assert!(both_ways::<ApiError>().iter().all(|it| it.validator("400").is_valid(&body)));
}

#[test]
fn a_newtype_whose_none_is_left_out_is_not_required() {
    #[derive(Debug, Serialize, JsonSchema)]
    #[serde(transparent)]
    struct Maybe<T>(Option<T>);

    #[derive(Debug, Serialize, JsonSchema)]
    struct Sum {
        cents: u8,
    }

    envelope! { struct Sparse { "code": code, "details"?: { ..details } } }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Sparse)]
    enum ApiError {
        #[api_error(status = 400)]
        Odd(#[api_error(detail = "n")] Maybe<u8>, #[api_error(detail = "sum")] Maybe<Sum>),
        #[api_error(status = 409)]
        Raw(#[api_error(detail = "raw")] Value),
    }

    let empty = ApiError::Odd(Maybe(None), Maybe(None));
    assert_eq!(empty.to_json(), r#"{"code":"odd"}"#);
    for described in both_ways::<ApiError>() {
        described.assert_has(&empty.to_response());
        described.assert_has(&ApiError::Odd(Maybe(Some(1)), Maybe(None)).to_response());
        described.assert_has(&ApiError::Raw(Value::Null).to_response());
        assert!(!described.validator("409").is_valid(&json!({ "code": "raw", "details": {} })));
    }
    let module = ApiError::CATALOG.typescript();
    assert!(["n?: ", "sum?: ", "raw: "].iter().all(|member| module.contains(member)), "{module}");
}

#[test]
fn an_example_is_valid_or_left_out() {
    #[derive(Debug, Serialize, JsonSchema)]
    struct Sku(#[schemars(regex(pattern = "^[A-Z]{3}$"))] String);

    #[derive(Debug, Serialize, JsonSchema)]
    struct Pair(#[schemars(length(min = 2))] BTreeSet<String>);

    #[derive(Debug, Serialize, JsonSchema)]
    enum Rule {
        Not(Box<Rule>),
        Is { field: String, value: Value },
    }

    #[derive(Debug, Serialize, JsonSchema)]
    enum Endless {
        More(Box<Endless>),
    }

    #[derive(Debug, ApiErrorCatalog)]
    enum ApiError {
        #[api_error(status = 400)]
        Pattern(#[api_error(detail = "x")] Sku),
        #[api_error(status = 400)]
        Set(#[api_error(detail = "x")] Pair),
        #[api_error(status = 400)]
        Recursive(#[api_error(detail = "x")] Rule),
        #[api_error(status = 400)]
        Bottomless(#[api_error(detail = "x")] Endless),
        #[api_error(status = 400)]
        Anything(#[api_error(detail = "x")] Value),
    }

    for described in both_ways::<ApiError>() {
        let examples = described.content("400")["examples"].as_object().unwrap();
        assert_eq!(
            BTreeSet::from_iter(examples.keys().map(String::as_str)),
            ["anything", "recursive"].into()
        );
        assert!(examples.values().all(|it| described.validator("400").is_valid(&it["value"])));
    }
}

#[test]
fn documented_unit_variants_are_one_enum() {
    /// How long it lasts.
    #[derive(Debug, Serialize, JsonSchema)]
    enum Period {
        Day,
        /// From the first of each.
        Month,
    }

    let described =
        described! { #[api_error(status = 429)] Spent(#[api_error(detail = "per")] Period) };
    let description = "How long it lasts.\n\n- `Month`: From the first of each.";
    assert_eq!(
        described.components["schemas"]["Period"],
        json!({ "description": description, "type": "string", "enum": ["Day", "Month"] }),
    );
}

#[test]
fn utoipa_loses_no_limit() {
    #[derive(Debug, Serialize, JsonSchema)]
    struct Limited {
        #[schemars(length(min = 1, max = 2))]
        set: Option<BTreeSet<u8>>,
        #[schemars(length(min = 2, max = 3), regex(pattern = "^a"))]
        text: String,
        pair: (bool, u8),
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Minimal)]
    enum ApiError {
        #[api_error(status = 400)]
        Odd(#[api_error(detail = "x")] Limited),
    }

    let valid = json!({ "error": "odd", "x": { "set": null, "text": "ab", "pair": [true, 1] } });
    let wrong = json!({
        "set": [[], [1, 1], [1, 2, 3], [256]],
        "text": ["a", "abcd", "ba"],
        "pair": [[true], [1, 1], [true, 1, 1]],
    });
    for validator in both_ways::<ApiError>().map(|it| it.validator("400")) {
        assert!(validator.is_valid(&valid));
        for (key, values) in wrong.as_object().unwrap() {
            for value in values.as_array().unwrap() {
                let mut body = valid.clone();
                body["x"][key] = value.clone();
                assert!(!validator.is_valid(&body), "{body}");
            }
        }
    }
}
