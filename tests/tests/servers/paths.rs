//! A converted issue's path names what the client sent.
#![expect(dead_code, reason = "the types are only deserialized")]

use std::collections::HashMap;
use std::sync::atomic::Ordering::Relaxed;

use api_error_catalog::{Issue, Issues, Location};
use api_error_catalog_tests::large::{LEAVES_READ, Tree, deep_tree};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::validation::rows;

#[derive(Debug, Deserialize)]
struct Book {
    name: String,
    #[serde(flatten)]
    credits: Credits,
    notes: Option<Value>,
}

#[derive(Debug, Deserialize)]
struct Credits {
    year: u16,
    author: Person,
    #[serde(default)]
    editors: Vec<Person>,
    series: Option<Series>,
}

#[derive(Debug, Deserialize)]
struct Person {
    name: String,
}

#[derive(Debug, Deserialize)]
struct Series {
    #[serde(default)]
    name: String,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind")]
enum Item {
    Signed { name: String, by: Person },
}

fn parsed<T: serde::de::DeserializeOwned + std::fmt::Debug>(json: &str) -> Value {
    rows(Issues::parse_json::<T>(json.as_bytes()).unwrap_err())[0].clone()
}

#[test]
fn parse_json_gives_the_value() {
    let json = br#" {"name":"Emma","year":1815,"author":{"name":"Jane"}} "#;
    assert_eq!(Issues::parse_json::<Book>(json).unwrap().credits.author.name, "Jane");
}

#[test]
fn parse_json_does_not_call_valid_json_broken() {
    let invalid = |path| json!([path, "invalid", "is not a valid value"]);
    assert_eq!(parsed::<Vec<u128>>(r#"[1,"2"]"#), invalid(json!([1])));
    assert_eq!(parsed::<Result<u8, u8>>("null"), invalid(json!([])));
    assert_eq!(parsed::<Vec<u128>>("[1,02]")[1], "syntax");
}

#[test]
fn a_field_that_is_missing_below_flatten_has_its_true_path() {
    let required = |path| json!([path, "required", "is required"]);
    for (json, path) in [
        (r#"{"name":"a","year":1,"author":{}}"#, json!(["author", "name"])),
        (r#"{"year":1,"author":{"name":"a"}}"#, json!(["name"])),
        (r#"{"name":"a","author":{"name":"a"}}"#, json!(["year"])),
        (r#"{"name":"a","year":1,"notes":{},"series":{},"author":{}}"#, json!(["author", "name"])),
        (
            r#"{"name":"a","year":1,"author":{"name":"a"},"editors":[{"name":"a"},{}]}"#,
            json!(["editors", 1, "name"]),
        ),
    ] {
        assert_eq!(parsed::<Book>(json), required(path), "{json}");
    }
    let tagged = parsed::<Vec<Item>>(r#"[{"kind":"Signed","name":"a","by":{}}]"#);
    assert_eq!(tagged, required(json!([0, "by", "name"])));
}

#[test]
fn the_search_for_that_path_is_bounded_and_then_blames_no_field() {
    let unplaced = json!([[], "required", "lacks a required field `name`"]);
    let decoys = vec![json!({}); 100_000];
    let far =
        json!({ "name": "a", "year": 1, "author": { "name": "a" }, "a": decoys, "editors": [{}] });
    assert_eq!(parsed::<Book>(&far.to_string()), unplaced);
}

#[test]
fn a_mistake_deep_in_a_body_costs_a_few_readings() {
    let field = "children[0].".repeat(59) + "name";
    for (rest, message, readings) in [
        ("", "is required", 1),
        (r#","name":"a","name":"b""#, "is given more than once", 1),
        (r#","ignored":[{},{},{}]"#, "is required", 3),
    ] {
        let (body, before) = (deep_tree(40_000, rest), LEAVES_READ.load(Relaxed));
        let issues = Issues::parse_json::<Tree>(body.as_bytes()).unwrap_err();
        assert_eq!(issues.as_slice()[0].to_string(), format!("{field}: {message}"));
        assert_eq!(LEAVES_READ.load(Relaxed) - before, readings * 40_000, "{rest}");
    }
}

#[test]
fn the_true_path_is_found_in_a_large_body_among_many_objects_without_the_field() {
    let body = json!({
        "name": "x".repeat(300_000), "year": 1, "author": { "name": "a" },
        "a": vec![json!({}); 500], "editors": [{ "name": "a" }, {}],
    });
    assert_eq!(parsed::<Book>(&body.to_string())[0], json!(["editors", 1, "name"]));
}

#[test]
fn a_default_a_map_or_a_closed_object_is_not_blamed_for_a_missing_field() {
    #[derive(Debug, Deserialize)]
    struct Outer<T> {
        #[serde(flatten)]
        inner: Inner<T>,
    }
    #[derive(Debug, Deserialize)]
    #[serde(bound = "T: Deserialize<'de>")]
    struct Inner<T> {
        decoy: T,
        real: Vec<Required>,
    }
    #[derive(Debug, Deserialize)]
    struct Required {
        id: std::net::Ipv4Addr,
    }
    #[derive(Debug, Deserialize)]
    #[serde(bound = "T: Default + Deserialize<'de>")]
    struct Defaulted<T> {
        #[serde(default)]
        id: T,
    }
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Closed {}

    macro_rules! check {
        ($($decoy:ty),*) => {$(
            let issue = parsed::<Outer<$decoy>>(r#"{"decoy":{ },"r\u0065al":[{"x":"}\"{"}]}"#);
            assert_eq!(issue[0], json!(["real", 0, "id"]), stringify!($decoy));
        )*};
    }
    check!(Defaulted<u64>, Defaulted<f64>, Defaulted<bool>, Defaulted<Vec<u8>>, Defaulted<String>);
    check!(Defaulted<HashMap<String, u8>>, Defaulted<Option<Person>>, Closed, Value);
    check!(HashMap<String, u8>, HashMap<String, Person>, HashMap<u8, u8>);
}

#[test]
fn values_that_serde_ignores_may_be_nested_without_limit() {
    let (open, close) = ("[".repeat(100_000), "]".repeat(100_000));
    let issue = parsed::<Vec<Person>>(&format!(r#"[{{"name":"a"}},{{"x":{open}{{}}{close}}}]"#));
    assert_eq!(issue[0], json!([1, "name"]));
}

#[test]
fn a_raw_identifier_loses_its_prefix() {
    #[derive(validator::Validate)]
    struct ByValidator {
        #[validate(length(min = 1))]
        r#type: String,
    }

    #[derive(garde::Validate)]
    struct ByGarde {
        #[garde(length(min = 1))]
        r#type: String,
        #[garde(dive)]
        r#in: HashMap<String, ByGarde>,
    }

    let errors = validator::Validate::validate(&ByValidator { r#type: String::new() });
    assert_eq!(Issues::from(errors.unwrap_err()).to_string(), "type");

    let inner = ByGarde { r#type: String::new(), r#in: HashMap::new() };
    let outer = ByGarde { r#type: String::new(), r#in: [("r#1".to_owned(), inner)].into() };
    let report = garde::Validate::validate(&outer).unwrap_err();
    assert_eq!(Issues::from(report).to_string(), "in.r#1.type, type");

    let mut report = garde::Report::new();
    report.append(garde::Path::new("r#default"), garde::Error::new("is empty"));
    assert_eq!(Issues::from(report).to_string(), "default");
}

#[test]
fn renaming_keys_keeps_all_else() {
    let issue = |outer, inner| {
        let issue = Issue::new("is_empty").key(outer).index(2).key(inner);
        Issues::from_iter([issue.code("too_short").location(Location::Query), Issue::new("a_b")])
    };
    assert_eq!(issue("page_notes", "a.b_c").camel_case_keys(), issue("pageNotes", "a.bC"));
    assert_eq!(issue("a", "").map_keys(|key| format!("{key}.[")), issue("a.[", ".["));
}

#[test]
fn camel_case_is_serdes() {
    #[derive(Default, serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Names {
        address_line_1: (),
        _private: (),
        type_: (),
        x_y_z: (),
        größe_über: (),
    }
    for name in ["address_line_1", "_private", "type_", "x_y_z", "größe_über"] {
        let renamed = Issues::from(Issue::new("").key(name)).camel_case_keys().to_string();
        assert!(json!(Names::default()).get(&renamed).is_some(), "{renamed}");
    }
}
