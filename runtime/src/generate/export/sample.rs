//! Examples, with values for the details whose schemas schemars made.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use crate::describe::example::Example;
use crate::generate::export::schemas::{Schemas, referent};
use crate::generate::export::shape::{Shapes, Verdict};
use crate::model::catalog::{Detail, Entry};

/// The longest list or text that is made up to meet a schema's minimum.
const LONGEST: u64 = 256;

/// The entry's example, unless it would fail its own schema, as a made-up text fails a pattern.
pub(super) fn valid_example(entry: &'static Entry) -> Option<Example> {
    let example = example(entry);
    let is_valid = |(value, detail): (&Value, &Detail)| match detail.example() {
        // The example of an `Option` may be `null`, which leaves the detail out.
        Some(_) => value.is_null() && detail.is_optional() || declared(detail).is_some(),
        None if Schemas::default().of(detail).is_none() => true,
        None => Shapes::of(&[detail]).into_one().is_some_and(|it| it.admits(value) == Verdict::Yes),
    };
    example.details.iter().zip(entry.details()).all(is_valid).then_some(example)
}

/// The entry's example, in which a detail of the user's own type has the structure of that type.
pub(in crate::generate) fn example(entry: &'static Entry) -> Example {
    let mut example = Example::of(entry);
    for (value, detail) in example.details.iter_mut().zip(entry.details()) {
        let mut schemas = Schemas::default();
        let Some(schema) = schemas.of(detail).filter(|_| detail.example().is_none()) else {
            continue;
        };
        let mut sampler = Sampler { definitions: &schemas.into_definitions(), outer: Vec::new() };
        if let Some(mut sample) = sampler.value(&schema, detail.key()) {
            sample.sort_all_objects();
            *value = sample;
        }
    }
    example
}

/// The JSON of the detail's `example`, unless it fails its schema. What cannot be checked is taken
/// on the word of whoever declared it.
pub(super) fn declared(detail: &Detail) -> Option<&'static str> {
    let json = detail.example()?;
    let (value, shaped) = (serde_json::from_str(json).ok()?, Shapes::of(&[detail]).into_one());
    shaped.is_none_or(|shaped| shaped.admits(&value) != Verdict::No).then_some(json)
}

struct Sampler<'a> {
    definitions: &'a BTreeMap<String, Value>,
    /// The named types around the value.
    outer: Vec<String>,
}

impl Sampler<'_> {
    /// `None` where a type holds itself, so that an enum's next variant is tried.
    fn value(&mut self, schema: &Value, key: &str) -> Option<Value> {
        let list = |keyword: &str| schema[keyword].as_array().into_iter().flatten();
        let mut given = schema.get("const").into_iter().chain(list("examples")).chain(list("enum"));
        if let Some(value) = given.next() {
            return Some(value.clone());
        }
        let mut parts = Vec::new();
        if let Some(name) = referent(schema) {
            parts.push(self.named(name, key)?);
        }
        for part in list("allOf") {
            parts.push(self.value(part, key)?);
        }
        for keyword in ["oneOf", "anyOf"].into_iter().filter(|&it| schema.get(it).is_some()) {
            parts.push(list(keyword).find_map(|option| self.value(option, key))?);
        }
        match schema["type"].as_str().or_else(|| schema["type"][0].as_str()) {
            Some("null") => Some(Value::Null),
            Some("boolean") => Some(json!(true)),
            Some("integer" | "number") => Some(number(schema)),
            Some("array") if schema.get("prefixItems").is_some() => {
                list("prefixItems").map(|item| self.value(item, key)).collect()
            }
            Some("array") => {
                let len = schema["minItems"].as_u64().unwrap_or(1).min(LONGEST);
                let item = self.value(&schema["items"], key);
                Some((0..len).filter_map(|_| item.clone()).collect())
            }
            Some("object") => {
                let mut members = Map::new();
                for key in list("required").filter_map(Value::as_str) {
                    members.insert(key.to_owned(), self.value(&schema["properties"][key], key)?);
                }
                for part in parts {
                    members.extend(part.as_object()?.clone());
                }
                Some(Value::Object(members))
            }
            _ => parts.into_iter().next().or_else(|| Some(json!(text(schema, key)))),
        }
    }

    fn named(&mut self, name: String, key: &str) -> Option<Value> {
        let definition = self.definitions.get(&name).filter(|_| !self.outer.contains(&name))?;
        self.outer.push(name);
        let value = self.value(definition, key);
        self.outer.pop();
        value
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
        "time" => "12:00:00Z",
        "duration" => "PT30S",
        "hostname" => "example.com",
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
