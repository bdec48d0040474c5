//! An example value for a schema that schemars made.

use serde_json::{Map, Value, json};

use super::details::DetailSchemas;
use crate::catalog::Detail;

/// The longest list or text that is made up to meet a schema's minimum.
const LONGEST: u64 = 256;

/// `None` for a detail of an ordinary type, or of one without a schema.
pub(super) fn of(detail: &Detail) -> Option<Value> {
    let mut value = sample(&DetailSchemas::inline().derived(detail)?, detail.key())?;
    value.sort_all_objects();
    Some(value)
}

/// `None` where the schema says nothing, as at the place where a type holds itself.
fn sample(schema: &Value, key: &str) -> Option<Value> {
    let list = |keyword: &str| schema[keyword].as_array().into_iter().flatten();
    let mut given = schema.get("const").into_iter().chain(list("examples")).chain(list("enum"));
    if let Some(value) = given.next() {
        return Some(value.clone());
    }
    let alternative = list("oneOf").chain(list("anyOf")).find_map(|option| sample(option, key));
    let mut others = list("allOf").filter_map(|part| sample(part, key)).chain(alternative);
    match schema["type"].as_str().or_else(|| schema["type"][0].as_str()) {
        Some("null") => Some(Value::Null),
        Some("boolean") => Some(json!(true)),
        Some("integer" | "number") => Some(number(schema)),
        Some("string") => Some(json!(text(schema, key))),
        Some("array") if schema.get("prefixItems").is_some() => {
            list("prefixItems").map(|item| sample(item, key)).collect()
        }
        Some("array") => {
            let len = schema["minItems"].as_u64().unwrap_or(1).min(LONGEST);
            let item = sample(&schema["items"], key);
            Some((0..len).filter_map(|_| item.clone()).collect())
        }
        Some("object") => {
            let mut members = Map::new();
            for key in list("required").filter_map(Value::as_str) {
                let value = sample(&schema["properties"][key], key);
                members.insert(key.to_owned(), value.unwrap_or_default());
            }
            for other in others {
                members.extend(other.as_object()?.clone());
            }
            Some(Value::Object(members))
        }
        _ => others.next(),
    }
}

fn number(schema: &Value) -> Value {
    let (least, most) = (&schema["minimum"], &schema["maximum"]);
    if least.as_f64().is_some_and(|least| least > 42.0) {
        least.clone()
    } else if most.as_f64().is_some_and(|most| most < 42.0) {
        most.clone()
    } else {
        json!(42)
    }
}

fn text(schema: &Value, key: &str) -> String {
    let formatted = match schema["format"].as_str().unwrap_or_default() {
        "uuid" => "5f1c9a70-3b2e-4d86-a1f4-0c7e9b2d6a38",
        "date-time" => "2030-01-31T12:00:00Z",
        "date" => "2030-01-31",
        "uri" => "https://example.com/",
        "email" => "name@example.com",
        "ip" | "ipv4" => "192.0.2.1",
        "ipv6" => "2001:db8::1",
        _ => {
            let name = format!("{{{key}}}");
            let bound = |keyword: &str| schema[keyword].as_u64().map(|len| len.min(LONGEST));
            let len = name.chars().count() as u64;
            let fitting = len.max(bound("minLength").unwrap_or(0));
            let fitting = fitting.min(bound("maxLength").unwrap_or(u64::MAX));
            return if fitting == len { name } else { "x".repeat(fitting as usize) };
        }
    };
    formatted.to_owned()
}
