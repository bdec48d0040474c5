//! The JSON Schema of a detail: from its type if that is an ordinary one, else from schemars.

use std::collections::BTreeMap;

use serde_json::Value;

use super::keywords::{ANY, each_subschema, has_type, list_of, or_null, typed};
use crate::catalog::{Detail, DetailType};
use crate::export::schemas::{Schemas, definition_at};
use crate::json::Json;
use crate::markdown;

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

/// Named types by schemars' names, to which a `$ref` still points in schemars' way.
pub(super) type Definitions = BTreeMap<String, Json>;

#[derive(Default)]
pub(super) struct DetailSchemas(Schemas);

impl DetailSchemas {
    pub(super) fn schema(&mut self, detail: &Detail) -> Json {
        let derived = self.0.of(detail).map(|schema| adopted(&schema));
        described(derived.unwrap_or_else(|| ordinary(detail.value_type())), detail)
    }

    pub(super) fn into_definitions(self) -> Definitions {
        let definitions = self.0.into_definitions().into_iter();
        definitions.map(|(name, schema)| (name, adopted(&schema))).collect()
    }
}

pub(super) fn described(mut schema: Json, detail: &Detail) -> Json {
    if !detail.description().is_empty() {
        schema.set("description", markdown::prose_blocks(detail.description()));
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

/// Makes a schema of schemars true of what is sent, in the words that generators know.
fn adopt(schema: &mut Json) {
    if let Json::Literal(flag) = schema {
        *schema = if flag == "false" { Json::object([("not", ANY)]) } else { ANY };
        return;
    }
    // A generator names a class after a title, and takes a member with a default to be there.
    let (title, _) = (schema.take("title"), schema.take("default"));
    if let Some(Json::String(title)) = title {
        let text = [title.as_str(), schema.text_at("description").unwrap_or_default()];
        schema.set("description", text.join("\n\n").trim());
    }
    if let Some(text) = schema.text_at("description") {
        schema.set("description", markdown::prose_blocks(text));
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
    if schema.entries().iter().all(|(keyword, _)| keyword == "description") {
        schema.take("description").into_iter().for_each(|own| named.set("description", own));
        *schema = named;
    } else {
        *schema = Json::object([("allOf", Json::array([named, schema.clone()]))]);
    }
}
