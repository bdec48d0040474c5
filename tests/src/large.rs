//! Large inputs, for the tests and the benchmark of work that must stay in proportion to them.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// `before`, then items joined by `separator` until the text has about `len` bytes, then `after`.
pub fn filled(
    len: usize,
    [before, separator, after]: [&str; 3],
    item: impl Fn(usize) -> String,
) -> String {
    let (mut text, mut number) = (before.to_owned() + &item(0), 1);
    while text.len() < len {
        text.extend([separator, &item(number)]);
        number += 1;
    }
    text + after
}

/// A recursive type. It counts its leaves, which shows how often a body was deserialized.
#[derive(Debug, Deserialize)]
pub struct Tree {
    pub leaves: Vec<Leaf>,
    pub children: Vec<Tree>,
    pub name: String,
}

#[derive(Debug, Deserialize)]
#[serde(from = "u8")]
pub struct Leaf;

/// Only one test reads it.
pub static LEAVES_READ: AtomicUsize = AtomicUsize::new(0);

impl From<u8> for Leaf {
    fn from(_: u8) -> Self {
        LEAVES_READ.fetch_add(1, Relaxed);
        Self
    }
}

/// A [`Tree`] 60 levels deep. The innermost node has all the leaves, and then the members in `rest`.
pub fn deep_tree(leaves: usize, rest: &str) -> String {
    let (open, close) = (r#"{"leaves":[],"children":["#, r#"],"name":"n"}"#);
    let innermost = format!(r#"{{"leaves":{},"children":[]{rest}}}"#, json!(vec![0; leaves]));
    open.repeat(59) + &innermost + &close.repeat(59)
}

/// How serde writes the variants of a [`LargeEnum`].
pub mod style {
    pub const UNIT: u8 = 0;
    pub const NUMBER: u8 = 1;
    pub const EXTERNAL: u8 = 2;
    pub const INTERNAL: u8 = 3;
    /// Internally tagged, and each variant holds the enum again.
    pub const RECURSIVE: u8 = 4;
}

/// The schema of an enum with `COUNT` variants. With `HAS_NOTE`, each struct variant has a field more.
#[derive(Debug, Serialize)]
pub struct LargeEnum<const STYLE: u8, const COUNT: usize, const HAS_NOTE: bool>;

impl<const STYLE: u8, const COUNT: usize, const HAS_NOTE: bool> JsonSchema
    for LargeEnum<STYLE, COUNT, HAS_NOTE>
{
    fn schema_name() -> Cow<'static, str> {
        "Large".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let object = |members: Value| {
            let keys = Vec::from_iter(members.as_object().unwrap().keys().cloned());
            json!({ "type": "object", "properties": members, "required": keys })
        };
        let mut fields = json!({ "id": { "type": "string" } });
        if HAS_NOTE {
            fields["note"] = json!({ "type": "string" });
        }
        if STYLE == style::RECURSIVE {
            fields["inner"] = generator.subschema_for::<Option<Self>>().into();
        }
        let variant = |number: usize| {
            let (name, mut fields) = (format!("v{number}"), fields.clone());
            match STYLE {
                style::UNIT => json!({ "type": "string", "const": name }),
                style::NUMBER => json!({ "type": "integer", "const": number }),
                style::EXTERNAL => {
                    let mut variant = object(json!({ name: object(fields) }));
                    variant["additionalProperties"] = false.into();
                    variant
                }
                _ => {
                    fields["type"] = json!({ "type": "string", "const": name });
                    object(fields)
                }
            }
        };
        json_schema!({ "oneOf": Vec::from_iter((0..COUNT).map(variant)) })
    }
}

/// The manifest of a catalog whose only detail, `x`, is a [`LargeEnum`].
#[macro_export]
macro_rules! large_enum_manifest {
    ($style:expr, $count:expr, $has_note:expr) => {{
        #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
        #[api_error(status = 400, code = "e")]
        struct Error(
            #[api_error(detail = "x")] $crate::large::LargeEnum<{ $style }, { $count }, $has_note>,
        );
        <Error as api_error_catalog::ApiErrorCatalog>::CATALOG.manifest()
    }};
}
