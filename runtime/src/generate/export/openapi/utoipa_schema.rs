//! A JSON Schema in utoipa's types, with no keyword lost.

use std::collections::BTreeMap;
use std::slice;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use utoipa::openapi::Schema;
use utoipa::openapi::schema::{AdditionalProperties, AnyOf, Array, Object, OneOf, SchemaType};

use crate::text::json::Json;

/// Sorted, as it would be anyway without serde_json's `preserve_order`.
pub(super) fn value(json: &Json) -> Value {
    let mut value: Value = serde_json::from_str(&json.inline()).unwrap_or_default();
    value.sort_all_objects();
    value
}

/// utoipa has no field for some keywords, and its `Deserialize` drops them in silence. They go
/// among the extensions, which it writes as they are. That map has no order, so it gets one key.
pub(super) fn schema(json: Value) -> Schema {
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

    let types = json["type"].as_array().map_or(slice::from_ref(&json["type"]), Vec::as_slice);
    let mut converted = if types.contains(&"array".into()) {
        Schema::Array(array(&mut keywords))
    } else {
        Schema::Object(object(&mut keywords))
    };
    if keywords.len() > 1 || json == false {
        converted = Schema::Object(Object::with_type(SchemaType::AnyValue));
        keywords = Map::from_iter([("allOf".to_owned(), Value::Array(vec![json]))]);
    }
    if let Schema::Array(Array { extensions, .. }) | Schema::Object(Object { extensions, .. }) =
        &mut converted
    {
        *extensions = (!keywords.is_empty()).then(|| keywords.into_iter().collect());
    }
    converted
}

/// As [`object`], for a list.
fn array(keywords: &mut Map<String, Value>) -> Array {
    let mut array = Array::new(schema(keywords.remove("items").unwrap_or_default()));
    array.schema_type = take(keywords, "type").unwrap_or(SchemaType::AnyValue);
    array.title = take(keywords, "title");
    array.description = take(keywords, "description");
    array.deprecated = take(keywords, "deprecated");
    array.examples = take(keywords, "examples").unwrap_or_default();
    let positions: Vec<Value> = take(keywords, "prefixItems").unwrap_or_default();
    array.prefix_items = positions.into_iter().map(schema).collect();
    array.min_items = take(keywords, "minItems");
    array.max_items = take(keywords, "maxItems");
    array.unique_items = take(keywords, "uniqueItems").unwrap_or_default();
    array
}

/// Takes out of `keywords` those that utoipa has a field for.
fn object(keywords: &mut Map<String, Value>) -> Object {
    let mut object = Object::with_type(take(keywords, "type").unwrap_or(SchemaType::AnyValue));
    object.title = take(keywords, "title");
    object.description = take(keywords, "description");
    object.deprecated = take(keywords, "deprecated");
    object.format = take(keywords, "format");
    object.minimum = take(keywords, "minimum");
    object.maximum = take(keywords, "maximum");
    object.exclusive_minimum = take(keywords, "exclusiveMinimum");
    object.exclusive_maximum = take(keywords, "exclusiveMaximum");
    object.multiple_of = take(keywords, "multipleOf");
    object.min_length = take(keywords, "minLength");
    object.max_length = take(keywords, "maxLength");
    object.pattern = take(keywords, "pattern");
    object.min_properties = take(keywords, "minProperties");
    object.max_properties = take(keywords, "maxProperties");
    object.examples = take(keywords, "examples").unwrap_or_default();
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
