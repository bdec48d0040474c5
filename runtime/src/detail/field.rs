//! A field that is sent to clients.

use std::fmt;

use super::json_type::DetailType;
use super::probe::Schema;

/// A field marked `detail`.
#[derive(Clone, Copy)]
pub struct Detail {
    key: &'static str,
    pub(crate) escaped_key: &'static str,
    declared: DetailType,
    #[cfg_attr(not(feature = "schemars"), expect(dead_code))]
    pub(crate) schema: Schema,
}

impl Detail {
    /// The key on the wire.
    pub const fn key(&self) -> &'static str {
        self.key
    }

    /// Whether the field is an `Option`, which is left out when it is `None`, or of a generic type
    /// that may be one.
    pub const fn is_optional(&self) -> bool {
        matches!(self.declared, DetailType::Nullable(_))
    }

    /// The type of the value where it is present.
    pub const fn value_type(&self) -> DetailType {
        match self.declared {
            DetailType::Nullable(present) => *present,
            declared => declared,
        }
    }

    #[doc(hidden)]
    pub const fn __new(
        key: &'static str,
        escaped_key: &'static str,
        most_exact_first: (Option<DetailType>, Option<DetailType>, DetailType),
        schema: Schema,
    ) -> Self {
        let ((Some(declared), _, _) | (_, Some(declared), _) | (_, _, declared)) = most_exact_first;
        Self { key, escaped_key, declared, schema }
    }
}

impl PartialEq for Detail {
    fn eq(&self, other: &Self) -> bool {
        (self.key, self.declared) == (other.key, other.declared)
    }
}

impl Eq for Detail {}

impl fmt::Debug for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Detail").field("key", &self.key).field("type", &self.declared).finish()
    }
}
