//! The types of a catalog's details, as far as both languages can say them.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::{Code, Field, quoted};
use crate::catalog::{Detail, DetailType};
use crate::export::names::{Names, pascal_case};
use crate::export::shape::{Object, Shape, Shapes};

/// It ends the name of each of the user's types, which thus hides no keyword, global or name of
/// the module.
const SUFFIX: &str = "Detail";

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Any,
    Null,
    Boolean,
    Integer,
    Number,
    String,
    /// One string or integer, as its literal.
    Literal(String),
    Flag(bool),
    List(Box<Type>),
    Map(Box<Type>),
    Tuple(Vec<Type>),
    /// At least two, of which none is a union or covers another. `Null` comes last.
    Union(Vec<Type>),
    /// One of [`Types::named`].
    Named(String),
}

pub(super) struct Member {
    pub(super) key: String,
    pub(super) of: Type,
    pub(super) is_required: bool,
    /// Markdown.
    pub(super) description: String,
    /// JSON.
    pub(super) example: Option<&'static str>,
}

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) body: Body,
}

pub(super) enum Body {
    Members(Vec<Member>),
    Alias(Type),
}

pub(super) struct Types {
    /// The details of each code, in the codes' order.
    pub(super) details: Vec<Vec<Member>>,
    /// Each object has a name, as Python has no other way to write one.
    pub(super) named: Vec<Definition>,
}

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
        Self { details, named: namer.definitions }
    }
}

impl Type {
    /// JSON has no NaN or infinity, so those are sent as `null`.
    fn float() -> Self {
        Self::Union(vec![Self::Number, Self::Null])
    }

    fn outline(json_type: DetailType) -> Self {
        match json_type {
            DetailType::Any => Self::Any,
            DetailType::Boolean => Self::Boolean,
            DetailType::Integer => Self::Integer,
            DetailType::Number => Self::float(),
            DetailType::String => Self::String,
            DetailType::List(item) => Self::List(Box::new(Self::outline(*item))),
            DetailType::Map(value) => Self::Map(Box::new(Self::outline(*value))),
            DetailType::Nullable(present) => Self::union(vec![Self::outline(*present), Self::Null]),
        }
    }

    /// Linters refuse a union with a member that is there twice, or that another one covers.
    pub(super) fn union(options: Vec<Self>) -> Self {
        let all: Vec<_> = options.into_iter().flat_map(Self::into_options).collect();
        let mut kept = Vec::new();
        for option in &all {
            if !kept.contains(option) && !all.iter().any(|other| other.covers(option)) {
                kept.push(option.clone());
            }
        }
        kept.sort_by_key(|option| *option == Self::Null);
        if kept.len() > 1 { Self::Union(kept) } else { kept.pop().unwrap_or(Self::Any) }
    }

    fn into_options(self) -> Vec<Self> {
        match self {
            Self::Union(options) => options,
            only => vec![only],
        }
    }

    fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, other) => *other != Self::Any,
            (Self::Number, Self::Integer) | (Self::Boolean, Self::Flag(_)) => true,
            (Self::String, Self::Literal(literal)) => literal.starts_with('"'),
            (Self::Number | Self::Integer, Self::Literal(literal)) => !literal.starts_with('"'),
            _ => false,
        }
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
            None => {
                let mut options = self.lower(shape, &stem).into_options();
                options.retain(|option| !matches!(option, Type::Named(it) if *it == name));
                Body::Alias(Type::union(options))
            }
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
