//! Real bodies against the generated schemas, through a JSON Schema validator.

use std::convert::Infallible;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_tests::apis::{flagged::FlaggedError, minimal::MinimalError};
use api_error_catalog_tests::samples::{Suite, suites};
use axum::body::Body;
use http_body_util::BodyExt;
use jsonschema::Validator;
use serde_json::{Value, json};
use tower::{Layer, ServiceExt};

use crate::described::Described;

fn both_ways(suite: &Suite) -> [Described; 2] {
    [Described::of(&suite.catalog.openapi()), Described::by_utoipa(suite.utoipa.clone())]
}

/// The first body with this code, and the validators of its status.
fn body_of(suite: &Suite, code: &str) -> (Value, [Validator; 2]) {
    let (entry, response) = suite.responses.iter().find(|(it, _)| it.code() == code).unwrap();
    let validators = both_ways(suite).map(|it| it.validator(entry.status().as_str()));
    (serde_json::from_slice(response.body()).unwrap(), validators)
}

#[test]
fn a_whole_document() {
    insta::assert_snapshot!(MinimalError::CATALOG.openapi());
}

#[test]
fn every_real_response_is_described() {
    for suite in suites() {
        let is_sampled = |entry| suite.responses.iter().any(|(sampled, _)| *sampled == entry);
        assert!(suite.catalog.entries().all(is_sampled));
        for described in both_ways(&suite) {
            suite.responses.iter().for_each(|(_, response)| described.assert_has(response));
        }
    }
}

#[test]
fn a_wrong_code_is_invalid() {
    for suite in suites() {
        let (mut body, validators) = body_of(&suite, "order_not_found");
        for wrong in [json!("order_mislaid"), json!("expired"), json!(404), json!(null)] {
            *body.pointer_mut(suite.code_at).unwrap() = wrong;
            assert!(validators.iter().all(|it| !it.is_valid(&body)), "{}: {body}", suite.name);
        }
    }
}

#[test]
fn a_wrong_or_missing_detail_is_invalid() {
    for suite in suites() {
        for (code, key, wrong) in [
            ("order_not_found", "id", json!("7")),
            ("order_not_found", "id", json!(7.5)),
            ("out_of_stock", "sku", json!(7)),
            ("out_of_stock", "is_discontinued", json!("no")),
            ("out_of_stock", "weight", json!("0.25")),
            ("out_of_stock", "alternatives", json!([1])),
            ("out_of_stock", "by_store", json!({ "a": ["1"] })),
            ("out_of_stock", "restock_days", json!("soon")),
            ("40201", "due", json!({ "cents": 1, "currency": "Gbp" })),
            ("40201", "earlier", json!([{ "cents": -1, "currency": "Eur" }])),
        ] {
            let (mut body, validators) = body_of(&suite, code);
            body.pointer_mut(suite.details_at).unwrap()[key] = wrong;
            assert!(validators.iter().all(|it| !it.is_valid(&body)), "{}: {body}", suite.name);

            body.pointer_mut(suite.details_at).unwrap().as_object_mut().unwrap().remove(key);
            let is_optional = ["restock_days", "earlier"].contains(&key);
            assert!(validators.iter().all(|it| it.is_valid(&body) == is_optional), "{body}");
        }
    }
}

#[test]
fn a_type_without_a_schema_is_any_json() {
    for suite in suites() {
        let (mut body, validators) = body_of(&suite, "40201");
        body.pointer_mut(suite.details_at).unwrap()["trace"] = json!({ "any": ["thing"] });
        assert!(validators.iter().all(|it| it.is_valid(&body)), "{}: {body}", suite.name);
    }
}

#[test]
fn each_code_has_a_named_example_that_is_valid() {
    for suite in suites() {
        for described in both_ways(&suite) {
            for entry in suite.catalog.entries() {
                let examples = &described.content(entry.status().as_str())["examples"];
                let body = &examples[entry.code()]["value"];
                let validator = described.validator(entry.status().as_str());
                assert!(validator.is_valid(body), "{}: {body}", suite.name);
            }
        }
    }
}

#[tokio::test]
async fn what_the_error_layer_sends_for_a_class_is_described() {
    let described = Described::of(&FlaggedError::CATALOG.openapi());
    for (status, key) in [(500, "500"), (502, "5XX"), (503, "503")] {
        let bare = tower::service_fn(|_| async {
            Ok::<_, Infallible>(
                http::Response::builder().status(status).body(Body::empty()).unwrap(),
            )
        });
        let layered = ErrorLayer::<FlaggedError>::new().layer(bare);
        let response = layered.oneshot(http::Request::new(Body::empty())).await.unwrap();
        let body = response.into_body().collect().await.unwrap().to_bytes();
        let body: Value = serde_json::from_slice(&body).unwrap();
        assert!(described.validator(key).is_valid(&body), "{body}");
    }
}
