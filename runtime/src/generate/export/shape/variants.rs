//! Pairs the variants of two enums without comparing each with each.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::model::{Case, Limits, Object, Shape};

/// The cases of an older shape, by what tells them apart. Each list holds their positions.
#[derive(Default)]
pub(super) struct VariantIndex<'a> {
    by_shape: BTreeMap<(&'a Shape, &'a Limits), usize>,
    by_constant: HashMap<Value, Vec<usize>>,
    /// Objects such as `{"Card": ..}`, by their only key.
    by_outer_key: HashMap<&'a str, Vec<usize>>,
    /// Objects such as `{"type": "card", ..}`, by the key and then the value of the tag.
    by_tag: HashMap<&'a str, HashMap<&'a str, Vec<usize>>>,
    /// The cases that nothing of the above tells apart.
    others: Vec<usize>,
}

impl<'a> VariantIndex<'a> {
    /// With `has_variants`, objects are taken for the variants of an enum.
    pub(super) fn new(cases: &[Case<'a>], has_variants: bool) -> Self {
        let as_variant = |case: &Case<'a>| match case.shape {
            Shape::Object(object) if has_variants => Some(&**object),
            _ => None,
        };
        let mut uses = HashMap::<_, usize>::new();
        for tag in cases.iter().filter_map(as_variant).flat_map(tags) {
            *uses.entry(tag).or_default() += 1;
        }
        let mut index = Self::default();
        for (position, case) in cases.iter().enumerate() {
            index.by_shape.entry((case.shape, case.limits)).or_insert(position);
            let object = as_variant(case);
            // A constant field, such as a version, looks like a tag too.
            let rarest_tag = object.and_then(|object| tags(object).min_by_key(|tag| uses[tag]));
            let list = match (constant(case.shape), rarest_tag, object.and_then(outer_key)) {
                (Some(value), ..) => index.by_constant.entry(value).or_default(),
                (_, Some((key, word)), _) => {
                    index.by_tag.entry(key).or_default().entry(word).or_default()
                }
                (.., Some(key)) => index.by_outer_key.entry(key).or_default(),
                _ => &mut index.others,
            };
            list.push(position);
        }
        index
    }

    /// The first case that is written just like `new`. A type that it names may still have changed.
    pub(super) fn twin_of(&self, new: Case<'a>) -> Option<usize> {
        self.by_shape.get(&(new.shape, new.limits)).copied()
    }

    /// The cases, in their order, that may have something in common with `new`.
    pub(super) fn candidates_for(&self, new: &Shape) -> Vec<usize> {
        let mut found = self.others.clone();
        let same_constant = constant(new).and_then(|value| self.by_constant.get(&value));
        found.extend(same_constant.into_iter().flatten());
        if let Shape::Object(new) = new {
            let wrapping = new.fields().filter_map(|(key, _)| self.by_outer_key.get(&**key));
            found.extend(wrapping.flatten());
            for (key, by_word) in &self.by_tag {
                match new.field(key) {
                    Some(Shape::Word(word)) => {
                        found.extend(by_word.get(&**word).into_iter().flatten());
                    }
                    _ => found.extend(by_word.values().flatten()),
                }
            }
        } else if matches!(new, Shape::Literal(_)) {
            // A constant can be an object, which one of the variants admits.
            let tagged = self.by_tag.values().flat_map(HashMap::values);
            found.extend(tagged.chain(self.by_outer_key.values()).flatten());
        }
        found.sort_unstable();
        found
    }
}

/// The only value of a shape, if it is a constant.
pub(super) fn constant(shape: &Shape) -> Option<Value> {
    match shape {
        Shape::Word(word) => Some(Value::from(word.as_str())),
        Shape::Literal(json) => serde_json::from_str(json).ok(),
        _ => None,
    }
}

/// Whether the tags of two objects show them to be different variants of an enum.
pub(super) fn is_other_variant(old: &Shape, new: &Shape) -> bool {
    let (Shape::Object(old), Shape::Object(new)) = (old, new) else { return false };
    outer_key(old).is_some_and(|key| new.field(key).is_none())
        || tags(old).any(|(key, was)| matches!(new.field(key), Some(Shape::Word(is)) if is != was))
}

/// Each required field that is a constant text, with that text.
fn tags(object: &Object) -> impl Iterator<Item = (&str, &str)> {
    object.required.iter().filter_map(|(key, shape)| match shape {
        Shape::Word(word) => Some((&**key, &**word)),
        _ => None,
    })
}

/// The key of an externally tagged variant.
fn outer_key(object: &Object) -> Option<&str> {
    let is_external = object.is_closed() && object.required.len() == 1;
    object.required.keys().next().filter(|_| is_external).map(|key| &**key)
}
