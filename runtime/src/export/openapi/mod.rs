//! A catalog as OpenAPI 3.1.

mod body;
mod details;
mod responses;
#[cfg(feature = "schemars")]
mod sample;
#[cfg(feature = "utoipa")]
pub(super) mod utoipa;

use std::collections::HashMap;
use std::ptr;

use super::json::embeddable;
use super::names::{Names, pascal_case};
use crate::catalog::{Catalog, Entry};
use crate::envelope::parts::{Holds, Step};
use crate::envelope::{Slot, Value};
use crate::json::Json;
use details::DetailSchemas;
use responses::Response;

const SCHEMAS: &str = "#/components/schemas/";

impl Catalog {
    /// An OpenAPI 3.1 document, as JSON, whose components an API's own document can refer to.
    ///
    /// `components.responses` has a response for each status, under its digits, with the headers
    /// and a named example for each code. `components.schemas` has a schema for each code.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     #[api_error(status = 404)]
    ///     OrderNotFound,
    /// }
    ///
    /// let document: serde_json::Value = serde_json::from_str(&ApiError::CATALOG.openapi())?;
    /// let content = &document["components"]["responses"]["404"]["content"]["application/json"];
    /// assert_eq!(content["schema"]["$ref"], "#/components/schemas/OrderNotFoundError");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn openapi(&self) -> String {
        document(self, &self.entries().collect::<Vec<_>>())
    }
}

pub(super) fn document(catalog: &Catalog, entries: &[&'static Entry]) -> String {
    let mut details = DetailSchemas::with_components();
    let bodies: Vec<_> =
        entries.iter().map(|entry| body::schema(catalog, entry, &mut details)).collect();
    let definitions = details.into_components();

    let mut names = Names::default();
    definitions.iter().for_each(|(name, _)| drop(names.claim(name)));
    let own_names: Vec<_> = entries.iter().map(|entry| names.claim(&schema_name(entry))).collect();
    let references = own_names.iter().map(|name| format!("{SCHEMAS}{name}"));
    let references: HashMap<_, _> =
        entries.iter().copied().map(ptr::from_ref).zip(references).collect();
    let reference = |entry: &Entry| references[&ptr::from_ref(entry)].as_str();

    let responses = Response::all(catalog, entries).into_iter().map(|response| {
        let schema = response.schema(|entry| Json::object([("$ref", reference(entry).into())]));
        let schema = schema.with_any("discriminator", discriminator(&response, &reference));
        let examples = response.examples().map(|(name, summary, value)| {
            (name, Json::object([("summary", summary.into()), ("value", value)]))
        });
        let content = Json::object([("schema", schema), ("examples", Json::object(examples))]);
        let headers = response.headers().map(|(name, description, schema)| {
            (name, Json::object([("description", description.into()), ("schema", schema)]))
        });
        let json = Json::object([("description", response.description().into())])
            .with_any("headers", Json::object(headers))
            .with("content", Json::object([(catalog.envelope().content_type(), content)]));
        (response.key.clone(), json)
    });
    let responses = Json::object(responses);
    let schemas = Json::object(own_names.into_iter().zip(bodies).chain(definitions));
    let document = Json::object([
        ("openapi", "3.1.0".into()),
        ("info", Json::object([("title", "Errors".into()), ("version", "1".into())])),
        ("paths", Json::Object(Vec::new())),
        ("components", Json::object([("responses", responses), ("schemas", schemas)])),
    ]);
    embeddable(&document.pretty()) + "\n"
}

/// It comes from the code, so that renaming a variant renames no type in a generated client.
fn schema_name(entry: &Entry) -> String {
    let name = pascal_case(entry.code());
    let status = entry.status();
    let status = if entry.has_shared_code() { status.as_str() } else { "" };
    let suffix = if name.ends_with("Error") && name != "Error" { "" } else { "Error" };
    format!("{name}{suffix}{status}")
}

/// OpenAPI can tell schemas apart only by text at the top of the body. Otherwise this is empty.
fn discriminator<'a>(response: &Response<'_>, reference: &dyn Fn(&Entry) -> &'a str) -> Json {
    let parts = response.catalog.envelope().parts();
    let key = parts.iter().find_map(|part| match (part.holds, &part.path[..]) {
        (Holds::Value(Value::Slot(Slot::Code)), &[Step::Key(key)]) => Some(key),
        _ => None,
    });
    let entries = || response.entries.iter().copied();
    match key {
        Some(key) if response.is_one_of() && !entries().any(Entry::has_numeric_code) => {
            let mapping = entries().map(|entry| (entry.code(), reference(entry).into()));
            Json::object([("propertyName", key.into()), ("mapping", Json::object(mapping))])
        }
        _ => Json::Object(Vec::new()),
    }
}

/// `{"type": name}`.
fn typed(name: &str) -> Json {
    Json::object([("type", name.into())])
}
