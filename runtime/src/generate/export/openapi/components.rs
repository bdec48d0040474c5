//! The document's schemas: one for each code and named type, and one for each object inside those.
//!
//! A generator numbers the objects that have no name (`Error1`, `Error2`), so each gets one.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::mem;

use super::body;
use super::details::{DetailSchemas, definition_of};
use super::keywords::{ANY, COMPONENTS, each_subschema, reference};
use super::labels::{each_labelled, is_class, repeats};
use super::naming::{CodeNames, Registry};
use crate::describe::EntryAnalysis;
use crate::model::catalog::{Catalog, Entry};
use crate::text::json::Json;

pub(super) struct Components {
    pub(super) names: CodeNames,
    /// The codes' in the order of the catalog, then the types'. Each is followed by its parts.
    pub(super) schemas: Vec<(String, Json)>,
}

impl Components {
    pub(super) fn of(catalog: &Catalog, entries: &[&'static Entry]) -> Self {
        let mut registry = Registry::default();
        let names = registry.name_codes(catalog);

        // Where names clash, schemars and the registry serve whoever comes first.
        let by_name: BTreeMap<_, _> = entries.iter().map(|&it| (names.of(it), it)).collect();
        let mut details = DetailSchemas::default();
        let mut body = |entry| body::schema(EntryAnalysis::new(catalog, entry), &mut details);
        let bodies: Vec<_> =
            by_name.into_iter().map(|(name, it)| (name.to_owned(), body(it))).collect();
        let definitions = details.into_definitions();
        let type_names = registry.name_types(definitions.keys());
        let types = definitions.into_iter().map(|(name, it)| (type_names[&name].clone(), it));
        let mut types: BTreeMap<_, _> = types.collect();
        types.values_mut().for_each(|schema| point_at_components(schema, &type_names));
        cut_bare_loops(&mut types);

        let mut families = BTreeMap::new();
        for (name, mut schema) in bodies.into_iter().chain(types) {
            point_at_components(&mut schema, &type_names);
            let mut family = Family { registry: &mut registry, root: &name, parts: Vec::new() };
            family.name_inside(&mut schema, &name, "");
            let parts = family.parts;
            families.insert(name.clone(), [(name, schema)].into_iter().chain(parts));
        }
        let of_codes = entries.iter().filter_map(|&entry| families.remove(names.of(entry)));
        let mut schemas: Vec<_> = of_codes.flatten().collect();
        schemas.extend(families.into_values().flatten());
        Self { names, schemas }
    }
}

fn point_at_components(schema: &mut Json, names: &HashMap<String, String>) {
    if let Some(name) = definition_of(schema).and_then(|name| names.get(&name)) {
        schema.set("$ref", format!("{COMPONENTS}{name}"));
    }
    each_subschema(schema, &mut |_, inner| point_at_components(inner, names));
}

/// Generators support a recursive type only if the recursion passes through a class. Where it
/// passes only through lists and unions, as in an untagged enum, the reference becomes any JSON.
fn cut_bare_loops(types: &mut BTreeMap<String, Json>) {
    fn cut(schema: &mut Json, types: &mut BTreeMap<String, Json>, done: &mut HashSet<String>) {
        let name = schema.text_at("$ref").and_then(|it| it.strip_prefix(COMPONENTS));
        if let Some(name) = name.filter(|&name| !done.contains(name)).map(str::to_owned) {
            // A type is out of the map for as long as it is being walked.
            let Some(mut named) = types.remove(&name) else { return *schema = ANY };
            cut(&mut named, types, done);
            done.insert(name.clone());
            types.insert(name, named);
        }
        if !is_class(schema) {
            each_subschema(schema, &mut |_, inner| cut(inner, types, done));
        }
    }

    let mut done = HashSet::new();
    for name in Vec::from_iter(types.keys().cloned()) {
        cut(&mut reference(&name), types, &mut done);
    }
}

/// One component, and those that are made of its parts.
struct Family<'a> {
    registry: &'a mut Registry,
    root: &'a str,
    parts: Vec<(String, Json)>,
}

impl Family<'_> {
    /// `owner` is the nearest component around `schema`, and `label` tells the place in that.
    fn name_inside(&mut self, schema: &mut Json, owner: &str, label: &str) {
        each_labelled(schema, label, &mut |inner, label, needs_name| {
            if needs_name {
                self.name(inner, owner, label);
            } else {
                self.name_inside(inner, owner, label);
            }
        });
    }

    fn name(&mut self, schema: &mut Json, owner: &str, label: &str) {
        let wishes = if repeats(owner, label) {
            vec![format!("{owner}Body")]
        } else {
            vec![format!("{}{label}", self.root), format!("{owner}{label}")]
        };
        let name = self.registry.claim(&wishes);
        let (mut part, position) = (mem::replace(schema, reference(&name)), self.parts.len());
        self.name_inside(&mut part, &name, "");
        self.parts.insert(position, (name, part));
    }
}
