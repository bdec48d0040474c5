//! A detail of the user's own type in words: its type, and each field inside it.
//!
//! The shape gives the structure. A shape has no doc comments, so the schema is walked beside it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ptr;

use serde_json::Value;

use super::build::Shapes;
use super::model::{Case, Object, Shape, Shaped};
use crate::generate::export::schemas::{Schemas, referent};
use crate::generate::field::Field;
use crate::model::catalog::Detail;
use crate::text::json::Json;
use crate::text::markdown::flatten;
use crate::text::markdown::tree::Line;

/// How many levels of "array of" a type's name has. A list can hold its own type.
const DEEPEST_NAME: usize = 3;

/// The detail itself and then its fields. `None` if schemars does not describe its type.
pub(in crate::generate) fn fields_of(detail: &Detail) -> Option<Vec<Field>> {
    let schema = Schemas::default().of(detail)?;
    let Shapes { mut roots, types, definitions } = Shapes::of(&[detail]);
    let shaped = Shaped { root: roots.pop()??, types };
    let (fields, expanded) = Default::default();
    let mut list = FieldList { shaped: &shaped, definitions: &definitions, fields, expanded };
    let field = Field { path: detail.key().to_owned(), ..Field::default() };
    list.push(field, detail.description(), &[&shaped.root], &[&schema]);
    Some(list.fields)
}

struct FieldList<'a> {
    shaped: &'a Shaped,
    definitions: &'a BTreeMap<String, Value>,
    fields: Vec<Field>,
    /// The path under which each shape's fields are listed. Listing them only once ends a
    /// recursive type, and keeps the list as short as the types' declarations.
    expanded: HashMap<*const Shape, String>,
}

impl<'a> FieldList<'a> {
    /// A field that several variants of an enum have has a shape and a schema from each.
    fn push(&mut self, field: Field, comment: &str, shapes: &[&'a Shape], schemas: &[&'a Value]) {
        let of_type =
            schemas.iter().find_map(|it| description(self.definitions.get(&referent(it)?)?));
        let comment = if comment.is_empty() { of_type.unwrap_or_default() } else { comment };
        let (cases, schemas) = (self.cases(shapes), self.parts(schemas));
        let of_values = schemas.iter().filter_map(|schema| {
            let (value, text) = (schema["const"].as_str()?, description(schema)?);
            Some(quoted(value).then(": ").then(flatten::comment(text)))
        });
        let meaning = Line::join([flatten::comment(comment)].into_iter().chain(of_values), " ");
        let path = field.path.clone();
        self.fields.push(Field { json_type: self.type_name(&cases, 0), meaning, ..field });
        self.expand(self.fields.len() - 1, &path, &cases, &schemas);
    }

    /// Lists what is inside the value at `path`, which is the field at index `owner` or an item in it.
    fn expand(&mut self, owner: usize, path: &str, cases: &[Case<'a>], schemas: &[&'a Value]) {
        let (mut objects, mut earlier) = (Vec::new(), None);
        let mut fresh = Vec::new();
        for case in cases {
            match self.expanded.get(&ptr::from_ref(case.shape)) {
                Some(other) if is_record(case.shape) => earlier = Some(Line::code(other)),
                Some(_) => {}
                None => fresh.push(case.shape),
            }
        }
        self.expanded.extend(fresh.iter().map(|&shape| (ptr::from_ref(shape), path.to_owned())));
        if let Some(other) = earlier {
            let note = Line::from("For its fields, see ").then(other).then(".");
            let meaning = &mut self.fields[owner].meaning;
            *meaning = Line::join([meaning.clone(), note], " ");
        }
        for shape in fresh {
            match shape {
                Shape::List(item) => {
                    self.expand(owner, &format!("{path}[]"), &self.cases(&[item]), schemas);
                }
                Shape::Tuple(items) => {
                    for (index, item) in items.iter().enumerate() {
                        let field = Field { path: format!("{path}[{index}]"), ..Field::default() };
                        let own = schemas.iter().filter_map(|it| it["prefixItems"].get(index));
                        self.push(field, "", &[item], &Vec::from_iter(own));
                    }
                }
                Shape::Object(object) => {
                    let values = self.cases(&Vec::from_iter(&object.others));
                    self.expand(owner, &format!("{path}.{{key}}"), &values, schemas);
                    objects.push(&**object);
                }
                _ => {}
            }
        }
        self.push_members(path, &objects, schemas);
    }

    /// Several objects are the variants of an enum.
    fn push_members(&mut self, path: &str, objects: &[&'a Object], schemas: &[&'a Value]) {
        let (tag, mut seen) = (tag_of(objects), HashSet::new());
        let keys = objects.iter().flat_map(|object| object.fields()).map(|(key, _)| key.as_str());
        for key in tag.into_iter().chain(keys).filter(|&key| seen.insert(key)) {
            let shapes = Vec::from_iter(objects.iter().filter_map(|object| object.field(key)));
            let own = Vec::from_iter(schemas.iter().filter_map(|it| it["properties"].get(key)));
            let comment = own.iter().find_map(|schema| description(schema)).unwrap_or_default();
            let (path, condition) = (format!("{path}.{key}"), condition(key, objects, tag));
            self.push(Field { path, condition, ..Field::default() }, comment, &shapes, &own);
        }
    }

    fn cases(&self, shapes: &[&'a Shape]) -> Vec<Case<'a>> {
        shapes.iter().flat_map(|shape| self.shaped.cases(shape)).collect()
    }

    /// The schemas, and all that they refer to, combine, or have as items or map values.
    fn parts(&self, schemas: &[&'a Value]) -> Vec<&'a Value> {
        let (mut parts, mut seen, mut next) = (schemas.to_vec(), HashSet::new(), 0);
        while let Some(&schema) = parts.get(next) {
            let name = referent(schema).filter(|name| seen.insert(name.clone()));
            parts.extend(name.and_then(|name| self.definitions.get(&name)));
            let lists = ["allOf", "anyOf", "oneOf"].map(|keyword| schema[keyword].as_array());
            parts.extend(lists.into_iter().flatten().flatten());
            parts.extend(["items", "additionalProperties"].iter().filter_map(|it| schema.get(it)));
            parts.extend(
                schema["patternProperties"].as_object().into_iter().flat_map(|it| it.values()),
            );
            next += 1;
        }
        parts
    }

    /// Below the first level, names are plural, as in "array of strings".
    fn type_name(&self, cases: &[Case<'a>], depth: usize) -> Line {
        let noun = |name: &str| Line::from(name).then(if depth > 0 { "s" } else { "" });
        let of = |name, inner| match depth < DEEPEST_NAME {
            true => noun(name).then(" of ").then(self.type_name(&self.cases(&[inner]), depth + 1)),
            false => noun(name),
        };
        let name = |case: &Case<'a>| match case.shape {
            Shape::Null => "null".into(),
            Shape::Boolean => noun("boolean"),
            Shape::Integer(_) => noun("integer"),
            Shape::Number => noun("number"),
            Shape::String => match case.limits.get("format") {
                Some(format) => Line::code(format).then(" ").then(noun("string")),
                None => noun("string"),
            },
            Shape::Word(word) => quoted(word),
            Shape::Literal(json) => Line::code(json),
            Shape::List(item) => of("array", item),
            Shape::Tuple(_) => noun("array"),
            Shape::Object(object) => match &object.others {
                Some(value) if !(is_record(case.shape) || object.is_closed()) => {
                    of("object", value)
                }
                _ => noun("object"),
            },
            _ => noun(if depth > 0 { "JSON value" } else { "any JSON value" }),
        };
        let (nulls, others): (Vec<_>, _) = cases.iter().partition(|it| *it.shape == Shape::Null);
        one_of(others.into_iter().chain(nulls).map(name))
    }
}

/// Whether it is an object with named fields.
fn is_record(shape: &Shape) -> bool {
    matches!(shape, Shape::Object(object) if object.fields().next().is_some())
}

/// The key that tells the variants of an enum apart, as `#[serde(tag = "kind")]` gives one.
fn tag_of<'a>(objects: &[&'a Object]) -> Option<&'a str> {
    let is_constant =
        |object: &Object, key| matches!(object.required.get(key), Some(Shape::Word(_)));
    let mut keys = objects.first()?.required.keys().map(String::as_str);
    keys.find(|&key| objects.iter().all(|object| is_constant(object, key)))
}

fn condition(key: &str, objects: &[&Object], tag: Option<&str>) -> Line {
    let holders = Vec::from_iter(objects.iter().filter(|object| object.field(key).is_some()));
    let tag = tag.filter(|_| holders.len() < objects.len());
    let is_optional = holders.iter().any(|object| object.optional.contains_key(key))
        || tag.is_none() && holders.len() < objects.len();
    let variants = tag.map(|tag| {
        let values = holders.iter().filter_map(|object| match object.field(tag)? {
            Shape::Word(word) => Some(quoted(word)),
            _ => None,
        });
        Line::from("if ").then(Line::code(tag)).then(" is ").then(one_of(values))
    });
    Line::join(is_optional.then(|| "optional".into()).into_iter().chain(variants), ", ")
}

/// "a, b or c", with each name once.
fn one_of(names: impl Iterator<Item = Line>) -> Line {
    let mut seen = HashSet::new();
    let mut names = Vec::from_iter(names.filter(|name| seen.insert(name.words())));
    let last = names.pop().unwrap_or_else(|| "no value".into());
    Line::join([Line::join(names, ", "), last], " or ")
}

fn quoted(text: &str) -> Line {
    Line::code(&Json::from(text).inline())
}

fn description(schema: &Value) -> Option<&str> {
    schema["description"].as_str().or_else(|| schema["title"].as_str())
}
