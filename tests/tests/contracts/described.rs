//! An OpenAPI document's responses, as a JSON Schema validator reads them.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::bytes::Bytes;
use api_error_catalog::export::Responses;
use http::Response;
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

    /// Fails unless the response's status, content type, body and headers are all described.
    #[track_caller]
    pub fn assert_has(&self, response: &Response<Bytes>) {
        let declared = self.assert_has_body(response)["headers"].as_object();
        for name in response.headers().keys().filter(|&name| name != "content-type") {
            let mut names = declared.into_iter().flat_map(|headers| headers.keys());
            assert!(names.any(|declared| name == declared.as_str()), "{name} in {response:?}");
        }
    }

    /// The same without the headers. It gives the response's description.
    #[track_caller]
    pub fn assert_has_body(&self, response: &Response<Bytes>) -> &Value {
        let (status, media_type) = (response.status(), &response.headers()["content-type"]);
        let of_class = &self.responses[format!("{}XX", status.as_u16() / 100)];
        let declared = self.responses.get(status.as_str()).unwrap_or(of_class);
        let (media_type, text) =
            (media_type.to_str().unwrap(), str::from_utf8(response.body()).unwrap());
        let schema = &declared["content"][media_type]["schema"];
        assert!(schema.is_object(), "no schema for {response:?}");
        let body =
            if media_type.starts_with("text/") { json!(text) } else { text.parse().unwrap() };
        assert!(self.validator_of(schema).is_valid(&body), "{response:?}");
        declared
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
