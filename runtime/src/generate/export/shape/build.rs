//! From a detail's type, or its JSON Schema, to its shape.

use std::collections::BTreeMap;

use serde_json::Value;

use super::integers::Integers;
use super::model::{KEY_PATTERN, Limits, Object, Shape, Shaped};
use crate::generate::export::schemas::{Schemas, referent};
use crate::model::catalog::{Detail, DetailType};
use crate::model::detail::Domain;

/// The keywords that limit a value, with the JSON type that each is for; `None` for any type.
const LIMITS: [(&str, Option<&str>); 22] = [
    ("minimum", Some("number")),
    ("maximum", Some("number")),
    ("exclusiveMinimum", Some("number")),
    ("exclusiveMaximum", Some("number")),
    ("minLength", Some("string")),
    ("maxLength", Some("string")),
    ("pattern", Some("string")),
    ("format", Some("string")),
    ("minItems", Some("array")),
    ("maxItems", Some("array")),
    ("uniqueItems", Some("array")),
    ("contains", Some("array")),
    ("minProperties", Some("object")),
    ("maxProperties", Some("object")),
    ("propertyNames", Some("object")),
    ("dependentRequired", Some("object")),
    ("dependentSchemas", Some("object")),
    ("multipleOf", None),
    ("not", None),
    ("if", None),
    ("then", None),
    ("else", None),
];

/// The shapes of some details, which refer to one set of named types.
pub(in crate::generate::export) struct Shapes {
    /// What each detail is where it is present; `None` if its type is unknown.
    pub(in crate::generate::export) roots: Vec<Option<Shape>>,
    pub(in crate::generate::export) types: BTreeMap<String, Shape>,
    /// The schemas of the named types, which have their descriptions too.
    pub(in crate::generate::export) definitions: BTreeMap<String, Value>,
}

impl Shapes {
    pub(in crate::generate::export) fn of(details: &[&Detail]) -> Self {
        let mut schemas = Schemas::default();
        let derived: Vec<_> = details.iter().map(|detail| schemas.of(detail)).collect();
        let definitions = schemas.into_definitions();
        let mut reader = SchemaReader { definitions: &definitions, inlined: Vec::new() };

        let root = |(detail, schema): (&&Detail, Option<Value>)| {
            let Some(schema) = schema else { return ordinary(detail.value_type(), detail.domain) };
            // The `null` of an `Option` is never sent, as the detail is left out.
            let is_sent = |option: &Shape| !(detail.is_optional() && *option == Shape::Null);
            Some(Shape::one_of(reader.shape(&schema).into_options().into_iter().filter(is_sent)))
        };
        let roots: Vec<_> = details.iter().zip(derived).map(root).collect();

        let (mut types, mut pending) = (BTreeMap::new(), Vec::new());
        for root in roots.iter().flatten() {
            root.visit_type_names(&mut |name| pending.push(name.to_owned()));
        }
        while let Some(name) = pending.pop() {
            types.entry(name).or_insert_with_key(|name| {
                let shape = definitions.get(name).map_or(Shape::Any, |it| reader.shape(it));
                shape.visit_type_names(&mut |name| pending.push(name.to_owned()));
                shape
            });
        }
        Self { roots, types, definitions }
    }

    /// What any of the details can be; `None` if one has an unknown type.
    pub(in crate::generate::export) fn into_one(self) -> Option<Shaped> {
        let roots: Vec<_> = self.roots.into_iter().collect::<Option<_>>()?;
        Some(Shaped { root: Shape::one_of(roots), types: self.types })
    }
}

/// Whether the detail's own type may be `null` or something else. A `#[serde(transparent)]` newtype
/// around an `Option` has such a schema, and its `None` is left out of a body.
pub(in crate::generate) fn may_be_none(detail: &Detail) -> bool {
    let is_nullable = |shaped: Shaped| {
        let cases = shaped.cases(&shaped.root);
        cases.len() > 1 && cases.iter().any(|case| *case.shape == Shape::Null)
    };
    detail.value_type() == DetailType::Any
        && Shapes::of(&[detail]).into_one().is_some_and(is_nullable)
}

/// The same as schemars' schema gives, so that a newtype around an ordinary type changes nothing.
fn ordinary(json_type: DetailType, domain: Domain) -> Option<Shape> {
    Some(match json_type {
        DetailType::Any => return None,
        DetailType::Boolean => Shape::Boolean,
        DetailType::Number => Shape::Number,
        DetailType::Integer => narrowed(domain).unwrap_or(Shape::Integer(Integers::ALL)),
        DetailType::String => narrowed(domain).unwrap_or(Shape::String),
        DetailType::List(item) => Shape::List(Box::new(ordinary(*item, domain)?)),
        DetailType::Map(value) => {
            let others = Some(ordinary(*value, domain)?);
            Shape::Object(Box::new(Object { others, ..Object::default() }))
        }
        DetailType::Nullable(present) => Shape::one_of([ordinary(*present, domain)?, Shape::Null]),
    })
}

fn narrowed(domain: Domain) -> Option<Shape> {
    let text = |limits: &[(&str, &str)]| {
        Shape::String.limited(limits.iter().map(|&(key, it)| (key.into(), it.into())).collect())
    };
    Some(match domain {
        Domain::Signed(bits) => Shape::Integer(Integers::signed(bits)),
        Domain::Unsigned(bits) => Shape::Integer(Integers::unsigned(bits)),
        Domain::Positive(bits) => Shape::Integer(Integers { least: 1, ..Integers::unsigned(bits) }),
        Domain::Character => text(&[("minLength", "1"), ("maxLength", "1")]),
        Domain::Ip => text(&[("format", "ip")]),
        Domain::Ipv4 => text(&[("format", "ipv4")]),
        Domain::Ipv6 => text(&[("format", "ipv6")]),
        Domain::Whole => return None,
    })
}

struct SchemaReader<'a> {
    definitions: &'a BTreeMap<String, Value>,
    /// The types that are being merged into another, so that one which holds itself ends.
    inlined: Vec<String>,
}

impl SchemaReader<'_> {
    fn shape(&mut self, schema: &Value) -> Shape {
        if *schema == false {
            return Shape::NOTHING;
        }
        let list = |keyword: &str| schema[keyword].as_array();
        let mut parts = vec![self.own(schema)];
        parts.extend(referent(schema).map(Shape::Type));
        parts.extend(list("allOf").into_iter().flatten().map(|part| self.shape(part)));
        for options in [list("anyOf"), list("oneOf")].into_iter().flatten() {
            parts.push(Shape::one_of(options.iter().map(|option| self.shape(option))));
        }
        parts.into_iter().fold(Shape::Any, |a, b| self.both(a, b))
    }

    /// What a schema says by itself, without those that it refers to or is combined with.
    fn own(&mut self, schema: &Value) -> Shape {
        if let Some(only) = schema.get("const") {
            return constant(only);
        }
        if let Some(values) = schema["enum"].as_array() {
            return Shape::one_of(values.iter().map(constant));
        }
        let implied = LIMITS.iter().find_map(|&(keyword, of)| schema.get(keyword).and(of));
        let implied = schema.get("properties").map(|_| "object").or(implied);
        match &schema["type"] {
            Value::Array(names) => {
                Shape::one_of(names.iter().map(|name| self.typed(name.as_str(), schema)))
            }
            name => self.typed(name.as_str().or(implied), schema),
        }
    }

    fn typed(&mut self, json_type: Option<&str>, schema: &Value) -> Shape {
        let applies = |of: Option<&str>| of.is_none() || of == json_type;
        let limits = LIMITS.iter().filter(|&&(_, of)| applies(of)).filter_map(|&(keyword, _)| {
            let value = schema.get(keyword).filter(|value| **value != false)?;
            Some((keyword.to_owned(), value.as_str().map_or_else(|| value.to_string(), Into::into)))
        });
        let mut limits: Limits = limits.collect();
        let shape = match (json_type, schema["prefixItems"].as_array()) {
            (Some("null"), _) => return Shape::Null,
            (Some("array"), Some(items)) => {
                return Shape::Tuple(items.iter().map(|item| self.shape(item)).collect());
            }
            (Some("array"), None) => Shape::List(Box::new(self.shape(&schema["items"]))),
            (Some("boolean"), _) => Shape::Boolean,
            (Some("integer"), _) => Shape::Integer(integers(schema)),
            (Some("number"), _) => Shape::Number,
            (Some("string"), _) => Shape::String,
            (Some("object"), _) => Shape::Object(Box::new(self.object(schema, &mut limits))),
            _ => Shape::Any,
        };
        shape.limited(limits)
    }

    fn object(&mut self, schema: &Value, limits: &mut Limits) -> Object {
        let mut object = Object::default();
        for (key, field) in schema["properties"].as_object().into_iter().flatten() {
            object.optional.insert(key.clone(), self.shape(field));
        }
        for key in schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str) {
            let field = object.optional.remove(key).unwrap_or(Shape::Any);
            object.required.insert(key.to_owned(), field);
        }
        let others = schema.get("additionalProperties").or(schema.get("unevaluatedProperties"));
        object.others = others.map(|others| self.shape(others));
        if let Some(patterns) = schema["patternProperties"].as_object() {
            if object.is_closed() {
                let keys = Vec::from_iter(patterns.keys().map(String::as_str)).join("|");
                limits.insert(KEY_PATTERN.to_owned(), keys);
            }
            let values = patterns.values().map(|value| self.shape(value));
            object.others = Some(Shape::one_of(values.chain(object.others.take())));
        }
        object
    }

    /// What is `a` and `b` at once, as a flattened field or an internal tag makes it.
    fn both(&mut self, a: Shape, b: Shape) -> Shape {
        match (a, b) {
            (Shape::Any, only) | (only, Shape::Any) => only,
            (Shape::OneOf(options), other) | (other, Shape::OneOf(options)) => {
                Shape::one_of(options.into_iter().map(|option| self.both(option, other.clone())))
            }
            (Shape::Type(name), other) | (other, Shape::Type(name)) => {
                let definition = self.definitions.get(&name);
                let Some(definition) = definition.filter(|_| !self.inlined.contains(&name)) else {
                    return other;
                };
                self.inlined.push(name);
                let named = self.shape(definition);
                let merged = self.both(named, other);
                self.inlined.pop();
                merged
            }
            (Shape::Limited(inner, mut limits), other)
            | (other, Shape::Limited(inner, mut limits)) => match self.both(*inner, other) {
                Shape::Limited(merged, more) => {
                    limits.extend(more);
                    merged.limited(limits)
                }
                nothing @ Shape::OneOf(_) => nothing,
                merged => merged.limited(limits),
            },
            (Shape::Object(mut a), Shape::Object(b)) => {
                a.required.extend(b.required);
                a.optional.extend(b.optional);
                a.optional.retain(|key, _| !a.required.contains_key(key));
                a.others = a.others.or(b.others);
                Shape::Object(a)
            }
            (Shape::Integer(a), Shape::Integer(b)) => {
                Shape::Integer(Integers { least: a.least.max(b.least), most: a.most.min(b.most) })
            }
            (Shape::Null, Shape::Null) => Shape::Null,
            (Shape::Null, _) | (_, Shape::Null) => Shape::NOTHING,
            (Shape::Number | Shape::String, narrower) | (narrower, _) => narrower,
        }
    }
}

fn constant(value: &Value) -> Shape {
    match value {
        Value::Null => Shape::Null,
        Value::String(text) => Shape::Word(text.clone()),
        other => Shape::Literal(other.to_string()),
    }
}

fn integers(schema: &Value) -> Integers {
    let bound = |keyword: &str, round: fn(f64) -> f64| {
        let number = schema[keyword].as_number()?;
        number.as_i128().or_else(|| Some(round(number.as_f64()?) as i128))
    };
    let of_type = schema["format"].as_str().and_then(Integers::of_format).unwrap_or(Integers::ALL);
    let above = bound("exclusiveMinimum", f64::floor).map(|it| it.saturating_add(1));
    let below = bound("exclusiveMaximum", f64::ceil).map(|it| it.saturating_sub(1));
    let least = [bound("minimum", f64::ceil), above].into_iter().flatten();
    let most = [bound("maximum", f64::floor), below].into_iter().flatten();
    Integers {
        least: least.fold(of_type.least, i128::max),
        most: most.fold(of_type.most, i128::min),
    }
}
