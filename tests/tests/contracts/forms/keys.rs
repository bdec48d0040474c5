//! Run-time values, what a struct adds to its kind, examples and descriptions.

use api_error_catalog::{ApiErrorCatalog, envelope};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

use super::catalogs::{Forms, Kind, Traced};
use crate::described::{Described, both_ways};

fn schemas<E: ApiErrorCatalog>() -> Value {
    Described::of(&E::CATALOG.openapi()).components["schemas"].take()
}

#[test]
fn a_run_time_status_stands_under_the_declared_one() {
    let forwarded = serde_json::from_str(&Kind::Upstream(Some(429)).to_json()).unwrap();
    for described in both_ways::<Kind>() {
        assert!(described.validator("502").is_valid(&forwarded));
        let says_so = |status: &str| {
            described.responses[status]["description"].as_str().unwrap().contains("may vary")
        };
        assert!(says_so("502") && !says_so("429"));
    }
}

#[test]
fn a_message_from_a_field_is_said_to_vary() {
    assert_eq!(schemas::<Traced>()["InvalidError"]["description"], "Its message may be any text.");
    assert!(schemas::<Kind>()["InvalidError"]["description"].is_null());
}

#[test]
fn an_added_detail_is_optional_where_another_route_lacks_it() {
    let (one_route, two_routes) = (schemas::<Traced>(), schemas::<Forms>());
    assert_eq!(one_route["NotInChannelError"]["required"], json!(["ok", "error", "took_ms"]));
    assert_eq!(two_routes["NotInChannelError"]["required"], json!(["ok", "error"]));
    assert_eq!(
        two_routes["NotInChannelError"]["properties"]["took_ms"],
        json!({ "type": "integer", "description": "How long the request ran.", "examples": [250] }),
    );
}

#[test]
fn a_wait_that_may_be_a_date_is_text() {
    for described in both_ways::<Kind>() {
        let wait = |status: &str| &described.responses[status]["headers"]["Retry-After"]["schema"];
        assert_eq!([&wait("429")["type"], &wait("503")["type"]], ["integer", "string"]);
    }
}

#[test]
fn an_example_is_in_the_body_and_the_header() {
    for described in both_ways::<Traced>() {
        let body = &described.content("400")["examples"]["bad filter"]["value"];
        assert_eq!(body["param"], "q");
        assert_eq!(body["extras"][0]["metadata"], json!({ "column": "12", "took_ms": "250" }));
        let limit = &described.responses["429"]["headers"]["X-Limit"];
        assert_eq!(limit["schema"]["examples"], json!(["60"]));
    }
}

#[test]
fn a_declared_example_is_held_to_its_schema_too() {
    #[derive(Debug, Serialize, JsonSchema)]
    struct Sku(#[schemars(regex(pattern = "^[A-Z]{3}$"))] String);

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400, envelope = envelope::Minimal)]
    #[expect(dead_code)]
    enum ApiError {
        Fits(#[api_error(detail = "sku", example = "TEA")] Sku),
        Fails(#[api_error(detail = "sku", example = "coffee")] Sku),
    }

    for described in both_ways::<ApiError>() {
        let examples = &described.content("400")["examples"];
        assert_eq!(examples["fits"]["value"], json!({ "error": "fits", "sku": "TEA" }));
        assert!(examples["fails"].is_null());
        assert!(!json!([described.responses, described.components]).to_string().contains("coffee"));
    }
}
