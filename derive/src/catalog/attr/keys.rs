//! Which keys there are, and where each goes.

use std::fmt;

pub struct Key {
    pub name: &'static str,
    /// An example for error messages.
    pub usage: &'static str,
}

#[derive(Clone, Copy)]
pub enum Place {
    Enum,
    Variant,
    Field,
}

macro_rules! keys {
    ($($name:literal $($value:literal)?,)*) => {
        &[$(Key { name: $name, usage: concat!($name $(, $value)?) }),*]
    };
}

const ON_ENUM: &[Key] = keys![
    "envelope" " = envelope::Flat",
    "rename_all" " = \"SCREAMING_SNAKE_CASE\"",
    "prefix" " = \"billing.\"",
    "rename_details" " = \"camelCase\"",
    "docs_url" " = \"https://example.com/errors#{code}\"",
    "tags" "(type = \"invalid_request\")",
    "backoff" "(max_attempts = 5, base_ms = 100, cap_ms = 30_000)",
    "retired" "(\"old_code\", 50001)",
    "axum",
    "actix",
    "decode",
    "serialize" " = false",
    "display" " = false",
    "crate" " = my_facade::errors",
];

const ON_VARIANT: &[Key] = keys![
    "status" " = 404",
    "code" " = \"not_found\"",
    "message" " = \"Order {id} was not found.\"",
    "retry" " = backoff",
    "retry_note" " = \"Once the period is unlocked\"",
    "retry_after" " = 30",
    "title" " = \"Out of credit\"",
    "user_message" " = \"Please sign in again.\"",
    "tags" "(type = \"auth\")",
    "headers" "(\"WWW-Authenticate\" = \"Bearer\")",
    "shared_code",
    "same_as" " = Internal",
    "transparent",
    "fallback" " = \"5xx\"",
    "no_effect",
];

const ON_FIELD: &[Key] = keys![
    "detail" " = \"wireName\"",
    "issues",
    "retry_after",
    "header" " = \"Link\"",
    "source",
    "from",
];

impl Place {
    pub fn keys(self) -> &'static [Key] {
        match self {
            Self::Enum => ON_ENUM,
            Self::Variant => ON_VARIANT,
            Self::Field => ON_FIELD,
        }
    }

    pub fn find(self, name: &str) -> Option<&'static Key> {
        self.keys().iter().find(|key| key.name == name)
    }

    /// The key with this name, and the places where it may stand, in words.
    pub fn homes_of(name: &str) -> Option<(&'static Key, String)> {
        let places = [Self::Enum, Self::Variant, Self::Field];
        let key = places.iter().find_map(|place| place.find(name))?;
        let homes = places.iter().filter(|place| place.find(name).is_some());
        Some((key, homes.map(Self::to_string).collect::<Vec<_>>().join(" or ")))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Enum => "the enum",
            Self::Variant => "a variant",
            Self::Field => "a field",
        })
    }
}
