//! The JSON Schema of a detail: from its type if that is an ordinary one, else from schemars.

use super::typed;
use crate::catalog::{Detail, DetailType};
use crate::json::Json;

pub(super) use implementation::DetailSchemas;

impl DetailSchemas {
    pub(super) fn schema(&mut self, detail: &Detail) -> Json {
        self.derived(detail).map_or_else(
            || ordinary(detail.value_type()),
            |mut schema| {
                schema.sort_all_objects();
                Json::parse(&schema.to_string())
            },
        )
    }
}

fn ordinary(json_type: DetailType) -> Json {
    match json_type {
        DetailType::Any => Json::Object(Vec::new()),
        DetailType::Boolean => typed("boolean"),
        DetailType::Integer => typed("integer"),
        DetailType::Number => typed("number"),
        DetailType::String => typed("string"),
        DetailType::List(item) => typed("array").with("items", ordinary(*item)),
        DetailType::Map(value) => typed("object").with("additionalProperties", ordinary(*value)),
        DetailType::Nullable(present) => {
            Json::object([("anyOf", Json::array([ordinary(*present), typed("null")]))])
        }
    }
}

#[cfg(feature = "schemars")]
mod implementation {
    use schemars::SchemaGenerator;
    use schemars::generate::SchemaSettings;
    use serde_json::Value;

    use super::{Detail, DetailType, Json};

    pub(in crate::export::openapi) struct DetailSchemas(SchemaGenerator);

    impl DetailSchemas {
        /// Named types become components, to which the schemas refer.
        pub(in crate::export::openapi) fn with_components() -> Self {
            Self::new(|settings| settings.definitions_path = "/components/schemas".into())
        }

        /// Each schema stands alone. Where a type holds itself, that is any JSON.
        pub(in crate::export::openapi) fn inline() -> Self {
            Self::new(|settings| settings.inline_subschemas = true)
        }

        fn new(configure: fn(&mut SchemaSettings)) -> Self {
            Self(SchemaSettings::draft2020_12().for_serialize().with(configure).into_generator())
        }

        pub(in crate::export::openapi) fn derived(&mut self, detail: &Detail) -> Option<Value> {
            let generate = detail.schema.filter(|_| has_unknown_part(detail.value_type()))?;
            let mut schema = generate(&mut self.0);
            if self.0.settings().inline_subschemas {
                drop_references(&mut schema);
            }
            schema.ensure_object();
            Some(schema.to_value())
        }

        pub(in crate::export::openapi) fn into_components(mut self) -> Vec<(String, Json)> {
            let mut definitions = Value::Object(self.0.take_definitions(true));
            definitions.sort_all_objects();
            match Json::parse(&definitions.to_string()) {
                Json::Object(components) => components,
                _ => Vec::new(),
            }
        }
    }

    fn drop_references(schema: &mut schemars::Schema) {
        schema.remove("$ref");
        schemars::transform::transform_subschemas(&mut drop_references, schema);
    }

    const fn has_unknown_part(json_type: DetailType) -> bool {
        match json_type {
            DetailType::List(inner) | DetailType::Map(inner) | DetailType::Nullable(inner) => {
                has_unknown_part(*inner)
            }
            other => matches!(other, DetailType::Any),
        }
    }
}

#[cfg(not(feature = "schemars"))]
mod implementation {
    use super::{Detail, Json};

    pub(in crate::export::openapi) struct DetailSchemas;

    impl DetailSchemas {
        pub(in crate::export::openapi) const fn with_components() -> Self {
            Self
        }

        #[cfg(feature = "utoipa")]
        pub(in crate::export::openapi) const fn inline() -> Self {
            Self
        }

        pub(super) const fn derived(&mut self, _: &Detail) -> Option<serde_json::Value> {
            None
        }

        pub(in crate::export::openapi) const fn into_components(self) -> Vec<(String, Json)> {
            Vec::new()
        }
    }
}
