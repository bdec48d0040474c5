//! Reading `#[api_error(..)]`.

mod item;
mod keys;
mod on_enum;
mod on_field;
mod on_variant;
mod read;
mod value;

pub use item::At;
pub use on_enum::{Backoff, EnumAttrs};
pub use on_field::FieldAttrs;
pub use on_variant::{Fallback, VariantAttrs};
pub use value::Code;
