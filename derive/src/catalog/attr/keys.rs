//! Which keys there are, and where each goes.

use std::fmt;

pub struct Key {
    pub name: &'static str,
    /// An example for error messages.
    pub usage: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyPosition {
    Enum,
    Variant,
    Field,
    /// Both a catalog and its one variant.
    Struct,
    StructField,
}

macro_rules! keys {
    ($($name:literal $($value:literal)?,)*) => {
        &[$(Key { name: $name, usage: concat!($name $(, $value)?) }),*]
    };
}

const ON_CATALOG: &[Key] = keys![
    "envelope" " = envelope::Flat",
    "rename_all" " = \"SCREAMING_SNAKE_CASE\"",
    "prefix" " = \"billing.\"",
    "rename_details" " = \"camelCase\"",
    "docs_url" " = \"https://example.com/errors#{code}\"",
    "backoff" "(max_attempts = 5, base_ms = 100, cap_ms = 30_000)",
    "retired" "(\"old_code\", 50001)",
    "axum",
    "actix",
    "tonic",
    "grpc_domain" " = \"shop.example.com\"",
    "decode",
    "serialize" " = false",
    "display" " = false",
    "crate" " = my_facade::errors",
    "sets" "(FindError(NotFound, Io))",
];

/// The keys of a variant for which the enum gives a default.
const DEFAULTS: &[Key] = keys![
    "status" " = 400",
    "message" " = display",
    "same_as" " = Internal",
    "tags" "(type = \"invalid_request\")",
    "log" " = warn",
    "expose",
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
    "grpc" " = FAILED_PRECONDITION",
    "envelope" " = envelope::Flat",
    "log" " = warn",
    "expose",
];

const ON_FIELD: &[Key] = keys![
    "detail" " = \"wireName\"",
    "issues",
    "retry_after",
    "header" " = \"Link\"",
    "source",
    "from",
    "kind",
    "message",
    "status",
    "example" " = 1299",
];

impl Key {
    /// Whether the key, on an enum or a struct, is about the whole catalog.
    pub fn is_of_catalog(&self) -> bool {
        ON_CATALOG.iter().any(|key| key.name == self.name)
    }
}

impl KeyPosition {
    fn tables(self) -> [&'static [Key]; 2] {
        match self {
            Self::Enum => [ON_CATALOG, DEFAULTS],
            Self::Variant => [ON_VARIANT, &[]],
            Self::Struct => [ON_VARIANT, ON_CATALOG],
            Self::Field | Self::StructField => [ON_FIELD, &[]],
        }
    }

    /// A struct has no other variant to name.
    fn refuses(self, name: &str) -> bool {
        self == Self::Struct && matches!(name, "same_as" | "sets")
    }

    pub fn is_field(self) -> bool {
        matches!(self, Self::Field | Self::StructField)
    }

    /// What to write for a word that other crates use as a key, and the key that this is, if any.
    pub fn counterpart_of(self, word: &str) -> Option<(String, Option<&'static str>)> {
        let write = |key, purpose: &str| {
            Some((format!("{purpose}, write `{}`", self.find(key)?.usage), Some(key)))
        };
        let advise = |remedy: &str| Some((remedy.to_owned(), None));
        match (word, self) {
            ("description" | "desc" | "doc" | "docs" | "help", _) => advise(
                "write the description as a doc comment (`/// ...`). The text that clients get is \
                 `message`",
            ),
            ("deprecated", _) => {
                advise("write Rust's own `#[deprecated(note = \"...\")]`, outside `api_error(..)`")
            }
            ("with", _) => advise(
                "it goes in the parentheses of a field's key, as in `status(with = Error::status)`",
            ),
            ("skip", _) if self.is_field() => {
                advise("remove it, because a field is private unless a key sends it")
            }
            ("rename" | "name", _) if self.is_field() => write("detail", "to send it under a key"),
            ("msg" | "text", _) if self.is_field() => write("message", "to send it as the message"),
            ("rename", Self::Enum) => write("rename_all", "to change the case of the codes"),
            ("rename" | "name" | "error_code", _) => write("code", "to choose the code"),
            ("msg" | "text", _) => write("message", "for the text that clients get"),
            ("status_code" | "http_status" | "http", _) => write("status", "for the HTTP status"),
            ("retryable" | "retriable" | "is_retryable" | "transient", _) => advise(
                "a variant says how to retry it with `retry = backoff`, `retry = after_delay` or \
                 `retry = never`",
            ),
            _ => None,
        }
    }

    pub fn names(self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for key in self.tables().into_iter().flatten() {
            if !names.contains(&key.name) && !self.refuses(key.name) {
                names.push(key.name);
            }
        }
        names
    }

    pub fn example(self) -> &'static str {
        self.tables()[0][0].usage
    }

    pub fn find(self, name: &str) -> Option<&'static Key> {
        let [first, second] = self.tables();
        let is_it = |key: &&Key| key.name == name;
        first
            .iter()
            .find(is_it)
            .or_else(|| second.iter().find(is_it))
            .filter(|_| !self.refuses(name))
    }

    /// The key with this name, which does not go here, and what to do about it.
    pub fn remedy_for(self, name: &str) -> Option<(&'static Key, String)> {
        let of_enum = [Self::Enum, Self::Variant, Self::Field];
        let key = of_enum.iter().find_map(|place| place.find(name))?;
        let places: &[Self] = match self {
            Self::Struct | Self::StructField => &[Self::Struct, Self::StructField],
            Self::Enum | Self::Variant | Self::Field => &of_enum,
        };
        let homes = places.iter().filter(|place| place.find(name).is_some());
        let homes = homes.map(Self::to_string).collect::<Vec<_>>().join(" or ");
        let remedy = if homes.is_empty() && name == "sets" {
            "declare it on an enum that holds this struct in a `transparent` variant".to_owned()
        } else if homes.is_empty() {
            "it names variants, so remove it or declare an enum".to_owned()
        } else {
            format!("move it to {homes}")
        };
        Some((key, remedy))
    }
}

impl fmt::Display for KeyPosition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Enum => "the enum",
            Self::Variant => "a variant",
            Self::Struct => "the struct",
            Self::Field | Self::StructField => "a field",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_attribute_reference_says_where_each_key_goes_and_has_an_example() {
        let reference = include_str!("../../../../docs/attributes.md").replace('\r', "");
        for Key { name, .. } in [ON_CATALOG, DEFAULTS, ON_VARIANT, ON_FIELD].into_iter().flatten() {
            let heading = format!("\n### `{name}`\n\n");
            let (_, rest) = reference.split_once(&heading).expect(&heading);
            let section = rest.split("\n##").next().unwrap();
            assert!(section.starts_with("*On ") && section.contains("```rust"), "{name}");
        }
    }
}
