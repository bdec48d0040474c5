//! A field that is sent to clients.

use std::fmt;

use super::json_type::{DetailType, Domain};
use super::probe::Schema;

/// A field marked `detail`.
#[derive(Clone, Copy)]
pub struct Detail {
    key: &'static str,
    pub(crate) escaped_key: &'static str,
    declared: DetailType,
    pub(crate) domain: Domain,
    description: &'static str,
    example: Option<&'static str>,
    pub(crate) schema: Schema,
}

impl Detail {
    /// The key on the wire.
    pub const fn key(&self) -> &'static str {
        self.key
    }

    /// Whether the detail may be left out, as it is when the field is `None`. A field of a generic
    /// type counts as optional, because it may be an `Option`.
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

    /// The field's doc comment; empty if it has none.
    pub fn description(&self) -> &'static str {
        self.description.trim_start_matches('\u{feff}').trim()
    }

    /// The JSON of the field's `example`.
    pub const fn example(&self) -> Option<&'static str> {
        self.example
    }

    /// The detail as a client sees it where some responses lack it. It leaks, so keep the result.
    pub(crate) fn made_optional(self) -> Self {
        if self.is_optional() {
            return self;
        }
        Self { declared: DetailType::Nullable(Box::leak(Box::new(self.declared))), ..self }
    }

    /// The detail as a client sees it where `other` may stand under the same key.
    pub(crate) fn or(self, other: Self) -> Self {
        let mut either = self;
        // Two types of the user's own cannot be compared, but their schemas' functions can.
        let address = |detail: &Self| super::probe::schema_address(detail.schema);
        let is_own = |detail: &Self| !detail.value_type().is_known();
        if self.value_type() != other.value_type()
            || is_own(&self) && address(&self) != address(&other)
        {
            (either.declared, either.schema) = (DetailType::Any, None);
        }
        if self.domain != other.domain {
            either.domain = Domain::Whole;
        }
        if self.is_optional() || other.is_optional() { either.made_optional() } else { either }
    }

    #[doc(hidden)]
    pub const fn __new(
        key: &'static str,
        escaped_key: &'static str,
        most_exact_first: (Option<(DetailType, Domain)>, Option<DetailType>, DetailType),
        schema: Schema,
    ) -> Self {
        let (declared, domain) = match most_exact_first {
            (Some(exact), ..) => exact,
            (_, Some(outline), _) | (_, _, outline) => (outline, Domain::Whole),
        };
        Self { key, escaped_key, declared, domain, description: "", example: None, schema }
    }

    #[doc(hidden)]
    pub const fn __description(mut self, text: &'static str) -> Self {
        self.description = text;
        self
    }

    #[doc(hidden)]
    pub const fn __example(mut self, json: &'static str) -> Self {
        self.example = Some(json);
        self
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
