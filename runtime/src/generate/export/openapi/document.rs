//! The document of components.

use super::components::Components;
use super::headers::Header;
use super::keywords::{COMPONENTS, reference};
use super::naming::CodeNames;
use super::responses::{MediaType, Response};
use crate::model::catalog::{Catalog, Entry};
use crate::text::json::{Json, embeddable};

impl Catalog {
    /// An OpenAPI 3.1 document, as JSON, whose components an API's own document can refer to.
    ///
    /// `components.responses` has a response for each status, under a key such as `404`, with the
    /// headers and a named example for each code. `components.schemas` has a schema for each code.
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

pub(in crate::generate::export) fn document(
    catalog: &Catalog,
    entries: &[&'static Entry],
) -> String {
    let entries: Vec<_> = entries.iter().map(|&entry| catalog.listing(entry)).collect();
    let Components { names, schemas } = Components::of(catalog, &entries);
    let responses = Response::all(catalog, &entries).into_iter().map(|response| {
        let headers = response.headers().into_iter().map(|Header { name, description, schema }| {
            (name, Json::object([("description", description.into()), ("schema", schema)]))
        });
        let contents =
            response.contents().into_iter().map(|it| (it.media_type, content(&it, &names)));
        let json = Json::object([("description", response.description().into())])
            .with_any("headers", Json::object(headers))
            .with("content", Json::object(contents));
        (response.key.clone(), json)
    });
    let components = [("responses", Json::object(responses)), ("schemas", Json::Object(schemas))];
    let document = Json::object([
        ("openapi", "3.1.0".into()),
        ("info", Json::object([("title", "Errors".into()), ("version", "1".into())])),
        ("paths", Json::Object(Vec::new())),
        ("components", Json::object(components)),
    ]);
    embeddable(&document.pretty()) + "\n"
}

fn content(content: &MediaType<'_>, names: &CodeNames) -> Json {
    let mut schema = content.schema(|entry| reference(names.of(entry)));
    if let Some(key) = content.discriminating_key() {
        let target = |&entry: &&'static Entry| {
            (entry.code(), format!("{COMPONENTS}{}", names.of(entry)).into())
        };
        let mapping = Json::object(content.entries.iter().map(target));
        schema.set(
            "discriminator",
            Json::object([("propertyName", key.into()), ("mapping", mapping)]),
        );
    }
    let examples = content.examples().map(|(name, summary, value)| {
        (name, Json::object([("summary", summary.into()), ("value", value)]))
    });
    Json::object([("schema", schema)]).with_any("examples", Json::object(examples))
}
