//! What schemars says of the details whose types are the user's own.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::model::catalog::Detail;

const DEFINITIONS: &str = "#/$defs/";

/// Makes schemas that refer to one set of named types. Without the feature it makes none.
#[derive(Default)]
pub(super) struct Schemas {
    #[cfg(feature = "schemars")]
    generator: Option<schemars::SchemaGenerator>,
}

#[cfg(feature = "schemars")]
impl Schemas {
    /// The schema of the whole field, an `Option` included. `None` for an ordinary type, and for
    /// one without `JsonSchema`.
    pub(super) fn of(&mut self, detail: &Detail) -> Option<Value> {
        let generate = detail.schema.filter(|_| !detail.value_type().is_known())?;
        let generator = self.generator.get_or_insert_with(|| {
            schemars::generate::SchemaSettings::draft2020_12().for_serialize().into_generator()
        });
        Some(sorted(generate(generator).to_value()))
    }

    /// The named types that the schemas refer to.
    pub(super) fn into_definitions(self) -> BTreeMap<String, Value> {
        let definitions = self.generator.into_iter().flat_map(|mut it| it.take_definitions(true));
        definitions.map(|(name, schema)| (name, sorted(schema))).collect()
    }
}

#[cfg(not(feature = "schemars"))]
impl Schemas {
    pub(super) const fn of(&mut self, _: &Detail) -> Option<Value> {
        None
    }

    pub(super) const fn into_definitions(self) -> BTreeMap<String, Value> {
        BTreeMap::new()
    }
}

/// Sorts the keys, so that the output is the same with serde_json's feature `preserve_order`.
#[cfg(feature = "schemars")]
fn sorted(mut schema: Value) -> Value {
    schema.sort_all_objects();
    schema
}

/// The name of the type that a schema's `$ref` points to.
pub(super) fn referent(schema: &Value) -> Option<String> {
    definition_at(schema.get("$ref")?.as_str()?)
}

/// Undoes the escapes of a URL's fragment, then those of a JSON Pointer.
pub(super) fn definition_at(reference: &str) -> Option<String> {
    let mut pieces = reference.strip_prefix(DEFINITIONS)?.split('%');
    let mut name = Vec::from(pieces.next()?);
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        // schemars pads a single digit with a space.
        name.push(u8::from_str_radix(digits.trim_start(), 16).ok()?);
        name.extend(rest.bytes());
    }
    Some(String::from_utf8(name).ok()?.replace("~1", "/").replace("~0", "~"))
}
