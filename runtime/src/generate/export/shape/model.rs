//! Shapes as data. Their JSON is part of the manifest's format.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};

use super::integers::Integers;
use crate::generate::export::distinct::distinct_keys;

/// A shape, with the named types that it refers to.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::generate::export) struct Shaped {
    #[serde(rename = "is")]
    pub(super) root: Shape,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) types: BTreeMap<String, Shape>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::generate::export) enum Shape {
    Any,
    Null,
    Boolean,
    Integer(Integers),
    Number,
    String,
    /// This text and no other.
    Word(String),
    /// Any other constant, as JSON. A float could lose its last bit if it were parsed.
    Literal(String),
    List(Box<Shape>),
    Tuple(Vec<Shape>),
    Object(Box<Object>),
    /// Sorted. Without a case it is no value at all.
    OneOf(Vec<Shape>),
    /// One of [`Shaped::types`].
    Type(String),
    /// Never around a `OneOf`, a `Type` or another `Limited`.
    Limited(Box<Shape>, Limits),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::generate::export) struct Object {
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(in crate::generate::export) required: BTreeMap<String, Shape>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(in crate::generate::export) optional: BTreeMap<String, Shape>,
    /// A map's values, or [`Shape::NOTHING`] for a closed object. `None` if no other member is
    /// sent, though a client accepts one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::generate::export) others: Option<Shape>,
}

/// JSON Schema's keywords, such as `maxLength`, each with its text or else its JSON.
pub(in crate::generate::export) type Limits = BTreeMap<String, String>;

/// The limit for a map whose keys must match a pattern.
pub(super) const KEY_PATTERN: &str = "keyPattern";

/// One of the things that a shape can be.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    pub(super) shape: &'a Shape,
    pub(super) limits: &'a Limits,
}

impl Shape {
    pub(super) const NOTHING: Self = Self::OneOf(Vec::new());

    pub(super) fn one_of(options: impl IntoIterator<Item = Self>) -> Self {
        let mut cases: Vec<_> = options.into_iter().flat_map(Self::into_options).collect();
        cases.sort();
        cases.dedup();
        if cases.len() == 1 { cases.remove(0) } else { Self::OneOf(cases) }
    }

    pub(super) fn into_options(self) -> Vec<Self> {
        match self {
            Self::OneOf(options) => options,
            only => vec![only],
        }
    }

    pub(super) fn limited(self, limits: Limits) -> Self {
        if limits.is_empty() { self } else { Self::Limited(Box::new(self), limits) }
    }

    pub(super) fn visit_type_names<'a>(&'a self, visit: &mut dyn FnMut(&'a str)) {
        match self {
            Self::Type(name) => visit(name),
            Self::List(inner) | Self::Limited(inner, _) => inner.visit_type_names(visit),
            Self::Tuple(shapes) | Self::OneOf(shapes) => {
                shapes.iter().for_each(|shape| shape.visit_type_names(visit));
            }
            Self::Object(object) => {
                let shapes = object.fields().map(|(_, shape)| shape).chain(&object.others);
                shapes.for_each(|shape| shape.visit_type_names(visit));
            }
            _ => {}
        }
    }
}

impl Object {
    pub(super) fn fields(&self) -> impl Iterator<Item = (&String, &Shape)> {
        self.required.iter().chain(&self.optional)
    }

    pub(super) fn field(&self, key: &str) -> Option<&Shape> {
        self.required.get(key).or_else(|| self.optional.get(key))
    }

    pub(super) fn is_closed(&self) -> bool {
        self.others == Some(Shape::NOTHING)
    }
}

impl Shaped {
    /// A type that is referred to and not defined, as after a bad merge.
    pub(in crate::generate::export) fn missing_type(&self) -> Option<&str> {
        let mut missing = None;
        for shape in self.types.values().chain([&self.root]) {
            shape.visit_type_names(&mut |name| {
                missing = missing.or((!self.types.contains_key(name)).then_some(name));
            });
        }
        missing
    }

    /// What `shape` can be, through each `OneOf` and `Type`.
    pub(super) fn cases<'a>(&'a self, shape: &'a Shape) -> Vec<Case<'a>> {
        static NO_LIMITS: Limits = Limits::new();

        let (mut cases, mut pending, mut seen) = (Vec::new(), vec![shape], HashSet::new());
        while let Some(shape) = pending.pop() {
            match shape {
                Shape::OneOf(options) => pending.extend(options.iter().rev()),
                Shape::Type(name) => {
                    pending.extend(self.types.get(name).filter(|_| seen.insert(name)));
                }
                Shape::Limited(shape, limits) => cases.push(Case { shape, limits }),
                shape => cases.push(Case { shape, limits: &NO_LIMITS }),
            }
        }
        cases
    }
}
