//! Making and walking JSON Schemas.

use crate::text::json::Json;

pub(super) const COMPONENTS: &str = "#/components/schemas/";

/// The schema of any JSON. Some generators refuse its other spelling, `true`.
pub(super) const ANY: Json = Json::Object(Vec::new());

/// `{"type": name}`.
pub(super) fn typed(name: &str) -> Json {
    Json::object([("type", name.into())])
}

pub(super) fn list_of(item: Json) -> Json {
    typed("array").with("items", item)
}

pub(super) fn reference(component: &str) -> Json {
    Json::object([("$ref", format!("{COMPONENTS}{component}").into())])
}

pub(super) fn any_of(schemas: impl IntoIterator<Item = Json>) -> Json {
    let mut options = Vec::new();
    for schema in schemas {
        options.extend((!options.contains(&schema)).then_some(schema));
    }
    let whole_types: Vec<_> =
        options.iter().filter(|it| it.entries().len() == 1).cloned().collect();
    options.retain(|option| {
        let of_constant = option.member("const").and(option.text_at("type"));
        !of_constant.is_some_and(|name| whole_types.contains(&typed(name)))
    });
    match &mut options[..] {
        options if options.contains(&ANY) => ANY,
        [only] => std::mem::replace(only, ANY),
        _ => Json::object([("anyOf", Json::array(options.into_iter().map(among_others)))]),
    }
}

/// An option of a union or a position of a tuple, without `const`. The code of
/// openapi-python-client fails at the first `const` that a value is not, and tries no other.
pub(super) fn among_others(mut schema: Json) -> Json {
    match schema.take("const") {
        Some(number) if has_type(&schema, "integer") => {
            schema.with("minimum", number.clone()).with("maximum", number)
        }
        Some(only) => schema.with("enum", Json::array([only])),
        None => schema,
    }
}

pub(super) fn or_null(mut schema: Json) -> Json {
    let is_plain = ["const", "enum", "properties"].iter().all(|it| schema.member(it).is_none());
    match schema.text_at("type").filter(|_| is_plain) {
        Some("null") => {}
        Some(name) => schema.set("type", Json::array([name, "null"])),
        None if has_type(&schema, "null") => {}
        None => return any_of([schema, typed("null")]),
    }
    schema
}

pub(super) fn has_type(schema: &Json, name: &str) -> bool {
    match schema.member("type") {
        Some(Json::Array(names)) => names.contains(&name.into()),
        only => only == Some(&name.into()),
    }
}

/// Where a schema stands in another.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role<'a> {
    Property(&'a str),
    /// Of a list, or at a position of a tuple.
    Item,
    /// Of a map.
    Value,
    /// In `anyOf` or `oneOf`.
    Option,
    /// In `allOf`.
    Part,
    /// It only limits the value, as under `not`.
    Limit,
}

/// Visits the schemas directly inside `schema`.
pub(super) fn each_subschema(schema: &mut Json, visit: &mut dyn FnMut(Role<'_>, &mut Json)) {
    let Json::Object(keywords) = schema else { return };
    for (keyword, value) in keywords {
        match (keyword.as_str(), value) {
            ("properties", Json::Object(each)) => {
                each.iter_mut().for_each(|(key, it)| visit(Role::Property(key), it));
            }
            ("patternProperties", Json::Object(each)) => {
                each.iter_mut().for_each(|(_, it)| visit(Role::Value, it));
            }
            ("dependentSchemas", Json::Object(each)) => {
                each.iter_mut().for_each(|(_, it)| visit(Role::Limit, it));
            }
            ("prefixItems", Json::Array(each)) => {
                each.iter_mut().for_each(|it| visit(Role::Item, it))
            }
            ("anyOf" | "oneOf", Json::Array(each)) => {
                each.iter_mut().for_each(|it| visit(Role::Option, it));
            }
            ("allOf", Json::Array(each)) => each.iter_mut().for_each(|it| visit(Role::Part, it)),
            ("items", item) => visit(Role::Item, item),
            // A boolean here is an object's being open or closed, which each generator reads.
            ("additionalProperties" | "unevaluatedProperties", value @ Json::Object(_)) => {
                visit(Role::Value, value);
            }
            ("not" | "if" | "then" | "else" | "contains" | "propertyNames", limit) => {
                visit(Role::Limit, limit);
            }
            _ => {}
        }
    }
}
