//! An OpenAPI document's responses, as a JSON Schema validator reads them.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::Responses;
use jsonschema::Validator;
use serde_json::{Value, json};
use utoipa::IntoResponses;

/// Responses by status, with the components that they refer to.
pub struct Described {
    pub responses: Value,
    pub components: Value,
}

impl Described {
    pub fn of(openapi: &str) -> Self {
        let document: Value = serde_json::from_str(openapi).unwrap();
        assert_eq!(document["openapi"], "3.1.0");
        let components = document["components"].clone();
        Self { responses: components["responses"].clone(), components }
    }

    pub fn by_utoipa(responses: impl serde::Serialize) -> Self {
        Self { responses: serde_json::to_value(responses).unwrap(), components: json!({}) }
    }

    /// That of the first content type.
    pub fn content(&self, status: &str) -> &Value {
        self.responses[status]["content"].as_object().unwrap().values().next().unwrap()
    }

    pub fn validator(&self, status: &str) -> Validator {
        self.validator_of(&self.content(status)["schema"])
    }

    pub fn validator_of(&self, schema: &Value) -> Validator {
        assert!(schema.is_object());
        jsonschema::draft202012::new(&json!({ "allOf": [schema], "components": self.components }))
            .unwrap()
    }
}

pub fn both_ways<E: ApiErrorCatalog>() -> [Described; 2] {
    [Described::of(&E::CATALOG.openapi()), Described::by_utoipa(Responses::<E>::responses())]
}
