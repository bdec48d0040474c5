//! From the details' shapes to the modules' types, with a name for each object.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::types::{Body, Definition, Member, Type, Types};
use super::{Code, Field, quoted};
use crate::generate::export::names::{Names, pascal_case};
use crate::generate::export::shape::{Object, Shape, Shapes};
use crate::model::catalog::Detail;

/// It ends the name of each of the user's types, which thus hides no keyword, global or name of
/// the module.
const SUFFIX: &str = "Detail";

impl Types {
    pub(super) fn of(codes: &[Code]) -> Self {
        let fields = codes.iter().flat_map(|code| &code.details);
        let details: Vec<&Detail> =
            fields.flat_map(|field| field.sources.iter().copied()).collect();
        let Shapes { roots, types, definitions } = Shapes::of(&details);

        let mut namer = Namer::new(&types);
        for (name, shape) in types.iter().filter(|(_, shape)| deserves_name(shape)) {
            namer.define(name, shape, definitions.get(name).unwrap_or(&Value::Null));
        }
        let mut roots = roots.into_iter();
        let mut member = |code: &Code, field: &Field| {
            let stem = pascal_case(code.text()) + &pascal_case(field.key);
            let options =
                field.sources.iter().zip(roots.by_ref()).map(|(detail, root)| match root {
                    Some(shape) => namer.lower(&shape, &stem),
                    None => Type::outline(detail.value_type()),
                });
            let descriptions = field.sources.iter().map(|detail| detail.description());
            Member {
                key: field.key.to_owned(),
                of: Type::union(options.collect()),
                is_required: field.is_required,
                description: descriptions
                    .into_iter()
                    .find(|it| !it.is_empty())
                    .unwrap_or("")
                    .into(),
                example: field.sources.iter().find_map(|detail| detail.example()),
            }
        };
        let members = |code: &Code| code.details.iter().map(|field| member(code, field)).collect();
        let details = codes.iter().map(members).collect();
        Self { details, named: namer.definitions }.without_overlaps()
    }
}

/// A newtype around a scalar is written as that scalar.
fn deserves_name(shape: &Shape) -> bool {
    match shape {
        Shape::Limited(inner, _) => deserves_name(inner),
        Shape::OneOf(options) => options.iter().any(deserves_name),
        Shape::Any | Shape::Null | Shape::Boolean | Shape::Integer(_) => false,
        Shape::Number | Shape::String => false,
        _ => true,
    }
}

/// Turns shapes into types, and names their objects.
struct Namer<'a> {
    shapes: &'a BTreeMap<String, Shape>,
    /// By schemars' name.
    claimed: HashMap<&'a str, String>,
    names: Names,
    definitions: Vec<Definition>,
}

impl<'a> Namer<'a> {
    fn new(shapes: &'a BTreeMap<String, Shape>) -> Self {
        let mut names = Names::default();
        let named = shapes.iter().filter(|(_, shape)| deserves_name(shape));
        let claimed = named.map(|(name, _)| (&**name, names.claim(&(pascal_case(name) + SUFFIX))));
        Self { shapes, claimed: claimed.collect(), names, definitions: Vec::new() }
    }

    fn define(&mut self, own_name: &str, shape: &Shape, schema: &Value) {
        let (name, stem) = (self.claimed[own_name].clone(), pascal_case(own_name));
        let body = match record(shape) {
            Some(object) => Body::Members(self.members(object, &stem, schema)),
            None => Body::Alias(self.lower(shape, &stem)),
        };
        self.definitions.push(Definition { name, description: description(schema), body });
    }

    /// `stem` begins the names of the objects that have none.
    fn lower(&mut self, shape: &Shape, stem: &str) -> Type {
        if let Some(object) = record(shape) {
            let name = self.names.claim(&format!("{stem}{SUFFIX}"));
            let body = Body::Members(self.members(object, stem, &Value::Null));
            self.definitions.push(Definition {
                name: name.clone(),
                description: String::new(),
                body,
            });
            return Type::Named(name);
        }
        match shape {
            Shape::Any => Type::Any,
            Shape::Null => Type::Null,
            Shape::Boolean => Type::Boolean,
            Shape::Integer(_) => Type::Integer,
            Shape::Number => Type::float(),
            Shape::String => Type::String,
            Shape::Word(word) => Type::Literal(quoted(word)),
            Shape::Literal(json) => {
                match (json.parse(), json.parse::<i32>(), json.parse::<f64>()) {
                    (Ok(flag), ..) => Type::Flag(flag),
                    (_, Ok(_), _) => Type::Literal(json.clone()),
                    (_, _, Ok(_)) => Type::Number,
                    _ => Type::Any,
                }
            }
            Shape::List(item) => Type::List(Box::new(self.lower(item, &format!("{stem}Item")))),
            Shape::Tuple(items) => {
                let stem = format!("{stem}Item");
                Type::Tuple(items.iter().map(|item| self.lower(item, &stem)).collect())
            }
            Shape::Object(object) => {
                let values =
                    object.others.as_ref().map(|it| self.lower(it, &format!("{stem}Value")));
                Type::Map(Box::new(values.unwrap_or(Type::Any)))
            }
            Shape::OneOf(options) => {
                let lower = |option| self.lower(option, &format!("{stem}{}", variant_name(option)));
                Type::union(options.iter().map(lower).collect())
            }
            Shape::Type(name) => match (self.claimed.get(&**name), self.shapes.get(name)) {
                (Some(claimed), _) => Type::Named(claimed.clone()),
                (None, scalar) => scalar.map_or(Type::Any, |scalar| self.lower(scalar, stem)),
            },
            Shape::Limited(inner, _) => self.lower(inner, stem),
        }
    }

    fn members(&mut self, object: &Object, stem: &str, schema: &Value) -> Vec<Member> {
        let required = object.required.iter().map(|field| (field, true));
        let fields = required.chain(object.optional.iter().map(|field| (field, false)));
        let member = |((key, shape), is_required): ((&String, _), _)| Member {
            key: key.clone(),
            of: self.lower(shape, &format!("{stem}{}", inner_name(stem, key))),
            is_required,
            description: description(&schema["properties"][key]),
            example: None,
        };
        fields.map(member).collect()
    }
}

/// The object, if it has members with names.
fn record(shape: &Shape) -> Option<&Object> {
    match shape {
        Shape::Limited(inner, _) => record(inner),
        Shape::Object(object) if object.required.len() + object.optional.len() > 0 => Some(object),
        _ => None,
    }
}

/// The tag of an enum's variant, as serde writes it inside the object or around it.
fn variant_name(shape: &Shape) -> String {
    let Some(object) = record(shape) else { return String::new() };
    let inside = object.required.values().find_map(|field| match field {
        Shape::Word(tag) => Some(tag),
        _ => None,
    });
    inside.or(object.required.keys().next()).map(|tag| pascal_case(tag)).unwrap_or_default()
}

/// The fields of the variant `{"Card": {..}}` are `CardFields`, and not `CardCard`.
fn inner_name(stem: &str, key: &str) -> String {
    let name = pascal_case(key);
    if stem.ends_with(&name) { "Fields".to_owned() } else { name }
}

fn description(schema: &Value) -> String {
    schema["description"].as_str().unwrap_or_default().to_owned()
}
