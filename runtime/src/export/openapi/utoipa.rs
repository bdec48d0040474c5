//! The same responses in utoipa's types. They stand alone, as `IntoResponses` adds no components.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
pub use utoipa::IntoResponses as UtoipaIntoResponses;
use utoipa::openapi::example::ExampleBuilder;
use utoipa::openapi::header::HeaderBuilder;
use utoipa::openapi::schema::{AdditionalProperties, AnyOf, Object, OneOf, SchemaType};
use utoipa::openapi::{ContentBuilder, RefOr, ResponseBuilder, Schema};

use super::body;
use super::details::{DetailSchemas, inline};
use super::naming::Registry;
use super::responses::{Response, status_line};
use crate::catalog::{Catalog, Entry};
use crate::error::ApiErrorCatalog;
use crate::export::sending::Sending;
use crate::json::Json;

/// Every error of the catalog `E`, for the `responses(..)` of `#[utoipa::path]`.
///
/// For an endpoint that can send only some of them, use [`subset!`](crate::subset!).
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, export::Responses};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 404)]
///     OrderNotFound,
/// }
///
/// #[utoipa::path(get, path = "/orders", responses((status = 200), Responses<ApiError>))]
/// async fn list_orders() {}
/// ```
pub struct Responses<E>(PhantomData<fn() -> E>);

impl<E: ApiErrorCatalog> utoipa::IntoResponses for Responses<E> {
    fn responses() -> ResponsesByStatus {
        utoipa_responses(E::CATALOG, &mut E::CATALOG.entries())
    }
}

impl<E> fmt::Debug for Responses<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Responses").finish_non_exhaustive()
    }
}

#[doc(hidden)]
pub type ResponsesByStatus = BTreeMap<String, RefOr<utoipa::openapi::Response>>;

#[doc(hidden)]
pub fn utoipa_responses(
    catalog: &Catalog,
    entries: &mut dyn Iterator<Item = &'static Entry>,
) -> ResponsesByStatus {
    let names = Registry::default().name_codes(catalog);
    let convert = |response: Response<'_>| {
        let mut builder = ResponseBuilder::new().description(response.description());
        for content in response.contents() {
            let body = content.schema(|entry| {
                // A generator names a class after the title, so each response needs another.
                let is_home = status_line(catalog, entry).as_str() == response.key;
                let place = if is_home { String::new() } else { format!("At{}", response.key) };
                standalone(Sending { catalog, entry })
                    .with("title", names.of(entry).to_owned() + &place)
            });
            let examples = content.examples().map(|(name, summary, body)| {
                (name, ExampleBuilder::new().summary(summary).value(Some(value(&body))).build())
            });
            let built = ContentBuilder::new().schema(Some(schema(value(&body))));
            builder =
                builder.content(content.media_type, built.examples_from_iter(examples).build());
        }
        for (name, description, json) in response.headers() {
            let header = HeaderBuilder::new().schema(Some(schema(value(&json))));
            builder = builder.header(name, header.description(Some(description)).build());
        }
        (response.key, builder.build().into())
    };
    let entries: Vec<_> = entries.map(|entry| catalog.listing(entry)).collect();
    Response::all(catalog, &entries).into_iter().map(convert).collect()
}

fn standalone(sending: Sending<'_>) -> Json {
    let mut details = DetailSchemas::default();
    let mut schema = body::schema(sending, &mut details);
    inline(&mut schema, &details.into_definitions(), &mut Vec::new());
    schema
}

/// Sorted, as it would be anyway without serde_json's `preserve_order`.
fn value(json: &Json) -> Value {
    let mut value: Value = serde_json::from_str(&json.inline()).unwrap_or_default();
    value.sort_all_objects();
    value
}

/// utoipa has no field for some keywords, and its `Deserialize` drops them in silence. They go
/// among the extensions, which it writes as they are. That map has no order, so it gets one key.
fn schema(json: Value) -> Schema {
    let mut keywords = json.as_object().cloned().unwrap_or_default();
    let sole = |keyword: &str| json[keyword].as_array().filter(|_| keywords.len() == 1);
    let each = |options: &[Value]| options.iter().map(|it| schema(it.clone()).into()).collect();
    if let Some(options) = sole("oneOf") {
        let mut one_of = OneOf::new();
        one_of.items = each(options);
        return Schema::OneOf(one_of);
    }
    if let Some(options) = sole("anyOf") {
        let mut any_of = AnyOf::new();
        any_of.items = each(options);
        return Schema::AnyOf(any_of);
    }

    let mut object = object(&mut keywords);
    if keywords.len() > 1 || json == false {
        object = Object::with_type(SchemaType::AnyValue);
        keywords = Map::from_iter([("allOf".to_owned(), Value::Array(vec![json]))]);
    }
    object.extensions = (!keywords.is_empty()).then(|| keywords.into_iter().collect());
    Schema::Object(object)
}

/// Takes out of `keywords` those that utoipa has a field for.
fn object(keywords: &mut Map<String, Value>) -> Object {
    let mut object = Object::with_type(take(keywords, "type").unwrap_or(SchemaType::AnyValue));
    object.title = take(keywords, "title");
    object.description = take(keywords, "description");
    object.deprecated = take(keywords, "deprecated");
    object.format = take(keywords, "format");
    object.minimum = take(keywords, "minimum");
    object.enum_values =
        take(keywords, "enum").or_else(|| keywords.remove("const").map(|only| vec![only]));
    object.required = take(keywords, "required").unwrap_or_default();
    let properties: BTreeMap<String, Value> = take(keywords, "properties").unwrap_or_default();
    object.properties.extend(properties.into_iter().map(|(key, it)| (key, schema(it).into())));
    object.additional_properties = keywords.remove("additionalProperties").map(|others| {
        Box::new(match others {
            Value::Bool(is_allowed) => AdditionalProperties::FreeForm(is_allowed),
            others => AdditionalProperties::RefOr(schema(others).into()),
        })
    });
    object
}

fn take<T: DeserializeOwned>(keywords: &mut Map<String, Value>, keyword: &str) -> Option<T> {
    let taken = T::deserialize(keywords.get(keyword)?).ok()?;
    keywords.remove(keyword);
    Some(taken)
}
