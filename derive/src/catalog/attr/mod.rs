//! Reading `#[api_error(..)]`.

mod example;
mod item;
mod keys;
mod on_catalog;
mod on_field;
mod on_variant;
mod read;
mod sets;
mod value;
mod with;

pub use example::Example;
pub use item::At;
pub use keys::KeyPosition;
pub use on_catalog::{Backoff, CatalogAttrs};
pub use on_field::FieldAttrs;
pub use on_variant::{Fallback, MessageKey, VariantAttrs};
pub use sets::{SetKey, SetMember};
pub use value::Code;
pub use with::{Computed, Function};
