//! The types once more, as the data by which a module checks the details that it reads.

use super::types::{Body, Member, Type, Types};
use super::{Code, quoted};

/// The notation is JSON, but for the words for true and false.
pub(super) struct Notation {
    pub(super) flag: fn(bool) -> &'static str,
}

impl Notation {
    /// Each code that has details, with their shapes.
    pub(super) fn of_codes(&self, codes: &[Code], types: &Types) -> Vec<(String, String)> {
        let with_details = codes.iter().zip(&types.details).filter(|(_, it)| !it.is_empty());
        with_details.map(|(code, details)| (quoted(code.text()), self.members(details))).collect()
    }

    /// Each named type, with its shape.
    pub(super) fn of_named(&self, types: &Types) -> Vec<(String, String)> {
        let shape = |body: &Body| match body {
            Body::Members(members) => form("members", &self.members(members)),
            Body::Alias(aliased) => self.shape(aliased),
        };
        types.named.iter().map(|named| (quoted(&named.name), shape(&named.body))).collect()
    }

    fn members(&self, members: &[Member]) -> String {
        list(members.iter().map(|Member { key, of, is_required, .. }| {
            list([quoted(key), self.shape(of), (self.flag)(*is_required).to_owned()])
        }))
    }

    fn shape(&self, of: &Type) -> String {
        let each = |types: &[Type]| list(types.iter().map(|it| self.shape(it)));
        match of {
            Type::Any => quoted("any"),
            Type::Null => quoted("null"),
            Type::Boolean => quoted("boolean"),
            Type::Integer => quoted("integer"),
            Type::Number => quoted("number"),
            Type::String => quoted("string"),
            Type::Literal(literal) => form("value", literal),
            Type::Flag(flag) => form("value", (self.flag)(*flag)),
            Type::List(item) => form("list", &self.shape(item)),
            Type::Map(value) => form("map", &self.shape(value)),
            Type::Tuple(items) => form("tuple", &each(items)),
            Type::Union(options) => form("union", &each(options)),
            Type::Named(name) => form("named", &quoted(name)),
        }
    }
}

fn form(name: &str, inner: &str) -> String {
    format!("{{\"{name}\": {inner}}}")
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}
