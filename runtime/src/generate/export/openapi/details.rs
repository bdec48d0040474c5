//! The JSON Schema of a detail: from its type if that is an ordinary one, else from schemars.

use std::collections::BTreeMap;

use serde_json::Value;

use super::keywords::{ANY, each_subschema, has_type, list_of, or_null, typed};
use crate::generate::export::sample;
use crate::generate::export::schemas::{Schemas, definition_at};
use crate::model::catalog::{Detail, DetailType};
use crate::text::json::Json;
use crate::text::markdown::{self, code_span};

/// The formats that JSON Schema or OpenAPI defines. Generators warn of others, such as `uint8`.
const FORMATS: [&str; 23] = [
    "int32",
    "int64",
    "float",
    "double",
    "date-time",
    "date",
    "time",
    "duration",
    "email",
    "idn-email",
    "hostname",
    "idn-hostname",
    "ipv4",
    "ipv6",
    "uri",
    "uri-reference",
    "iri",
    "iri-reference",
    "uuid",
    "uri-template",
    "json-pointer",
    "relative-json-pointer",
    "regex",
];

/// The named types, under schemars' names. Each `$ref` in them still starts with `#/$defs/`.
pub(super) type Definitions = BTreeMap<String, Json>;

#[derive(Default)]
pub(super) struct DetailSchemas(Schemas);

impl DetailSchemas {
    pub(super) fn schema(&mut self, detail: &Detail) -> Json {
        let derived = self.0.of(detail).map(|schema| adopted(&schema));
        let mut schema =
            described(derived.unwrap_or_else(|| ordinary(detail.value_type())), detail);
        if let Some(example) = sample::declared(detail) {
            schema.set("examples", Json::array([Json::parse(example)]));
        }
        schema
    }

    pub(super) fn into_definitions(self) -> Definitions {
        let definitions = self.0.into_definitions().into_iter();
        definitions.map(|(name, schema)| (name, adopted(&schema))).collect()
    }
}

pub(super) fn described(mut schema: Json, detail: &Detail) -> Json {
    if !detail.description().is_empty() {
        schema.set("description", markdown::description(detail.description()));
    }
    schema
}

fn ordinary(json_type: DetailType) -> Json {
    match json_type {
        DetailType::Any => ANY,
        DetailType::Boolean => typed("boolean"),
        DetailType::Integer => typed("integer"),
        // JSON has no infinity and no NaN, so serde_json writes `null` for them.
        DetailType::Number => or_null(typed("number")),
        DetailType::String => typed("string"),
        DetailType::List(item) => list_of(ordinary(*item)),
        DetailType::Map(value) => typed("object").with("additionalProperties", ordinary(*value)),
        DetailType::Nullable(present) => or_null(ordinary(*present)),
    }
}

fn adopted(schema: &Value) -> Json {
    let mut schema = Json::parse(&schema.to_string());
    adopt(&mut schema);
    schema
}

/// Adjusts a schema from schemars, so that it fits what is sent and generators can read it.
fn adopt(schema: &mut Json) {
    if let Json::Literal(flag) = schema {
        *schema = if flag == "false" { Json::object([("not", ANY)]) } else { ANY };
        return;
    }
    join_words(schema);
    // A generator names a class after a title, and takes a member with a default to be there.
    let (title, _) = (schema.take("title"), schema.take("default"));
    if let Some(Json::String(title)) = title {
        let text = [title.as_str(), schema.text_at("description").unwrap_or_default()];
        schema.set("description", text.join("\n\n").trim());
    }
    if let Some(text) = schema.text_at("description") {
        schema.set("description", markdown::description(text));
    }
    if schema.text_at("format").is_some_and(|format| !FORMATS.contains(&format)) {
        schema.take("format");
    }
    if schema.text_at("type") == Some("number") && schema.member("const").is_none() {
        schema.set("type", Json::array(["number", "null"]));
    }
    if has_type(schema, "array")
        && schema.member("items").or(schema.member("prefixItems")).is_none()
    {
        schema.set("items", ANY);
    }
    each_subschema(schema, &mut |_, inner| adopt(inner));
}

/// schemars gives each documented unit variant a schema, of which a generator would make a numbered
/// class. They become one `enum`, with their descriptions in a list.
fn join_words(schema: &mut Json) {
    let Some(Json::Array(options)) = schema.member("oneOf") else { return };
    let is_word = |option: &&Json| {
        option.text_at("type") == Some("string")
            && option.member("const").or(option.member("enum")).is_some()
    };
    let (words, others): (Vec<_>, Vec<_>) = options.iter().partition(is_word);
    let (mut values, mut list) = (Vec::new(), String::new());
    for option in &words {
        if let Some(Json::Array(each)) = option.member("enum") {
            values.extend(each.iter().cloned());
        }
        let Some(word) = option.text_at("const") else { continue };
        values.push(word.into());
        let said = ["title", "description"].into_iter().filter_map(|it| option.text_at(it));
        let said = Vec::from_iter(said).join("\n\n").replace('\n', "\n  ");
        list.extend((!said.is_empty()).then(|| format!("\n- {}: {said}", code_span(word))));
    }
    if values.is_empty() {
        return;
    }
    let joined = typed("string").with("enum", Json::Array(values));
    if others.is_empty() {
        let description = format!("{}\n{list}", schema.text_at("description").unwrap_or_default());
        let joined = joined.with_any("description", description.trim());
        schema.take("oneOf");
        joined.entries().iter().for_each(|(keyword, value)| schema.set(keyword, value.clone()));
    } else {
        let joined = joined.with_any("description", list.trim());
        let options = Json::array([joined].into_iter().chain(others.into_iter().cloned()));
        schema.set("oneOf", options);
    }
}

/// The name of the type that a schema refers to.
pub(super) fn definition_of(schema: &Json) -> Option<String> {
    definition_at(schema.text_at("$ref")?)
}

/// Puts each named type in the place of its `$ref`. Where a type holds itself, that is any JSON.
#[cfg(feature = "utoipa")]
pub(super) fn inline(schema: &mut Json, definitions: &Definitions, outer: &mut Vec<String>) {
    let name = definition_of(schema);
    each_subschema(schema, &mut |_, inner| inline(inner, definitions, outer));
    schema.take("$ref");
    let named = name.as_ref().filter(|&name| !outer.contains(name));
    let Some(mut named) = named.and_then(|name| definitions.get(name)).cloned() else { return };
    outer.extend(name);
    inline(&mut named, definitions, outer);
    outer.pop();
    let is_remark = |keyword: &str| ["description", "examples", "deprecated"].contains(&keyword);
    if schema.entries().iter().all(|(keyword, _)| is_remark(keyword)) {
        schema.entries().iter().for_each(|(keyword, own)| named.set(keyword, own.clone()));
        *schema = named;
    } else if let Some(merged) = merged_objects(schema, &named) {
        *schema = merged;
    } else {
        *schema = Json::object([("allOf", Json::array([named, schema.clone()]))]);
    }
}

/// One object for a variant's tag and the struct that it holds, as a generator numbers an `allOf`.
/// `None` unless both are open objects with no member in common.
#[cfg(feature = "utoipa")]
fn merged_objects(own: &Json, named: &Json) -> Option<Json> {
    const PLAIN: [&str; 4] = ["type", "properties", "required", "description"];

    let members = |schema: &Json| {
        let is_plain = schema.text_at("type") == Some("object")
            && schema.entries().iter().all(|(keyword, _)| PLAIN.contains(&keyword.as_str()));
        Some(schema.member("properties").filter(|_| is_plain)?.entries().to_vec())
    };
    let required = |schema: &Json| match schema.member("required") {
        Some(Json::Array(keys)) => keys.clone(),
        _ => Vec::new(),
    };
    let (tags, fields) = (members(own)?, members(named)?);
    if tags.iter().any(|(tag, _)| fields.iter().any(|(field, _)| tag == field)) {
        return None;
    }
    let mut merged = own.clone();
    merged.set("properties", Json::Object([tags, fields].concat()));
    merged.set("required", Json::Array([required(own), required(named)].concat()));
    Some(merged)
}
