//! The types once more, as the data by which a module checks the details that it reads.

use std::collections::HashMap;

use super::types::{Body, Member, Type, Types};
use super::{Code, quoted};

/// The notation is JSON, but for the words for true and false.
pub(super) struct Notation<'a> {
    flag: fn(bool) -> &'static str,
    types: &'a Types,
    bodies: HashMap<&'a str, &'a Body>,
}

impl<'a> Notation<'a> {
    pub(super) fn new(types: &'a Types, flag: fn(bool) -> &'static str) -> Self {
        let bodies = types.named.iter().map(|named| (&*named.name, &named.body)).collect();
        Self { flag, types, bodies }
    }

    /// Each code that has details, with their shapes.
    pub(super) fn of_codes(&self, codes: &[Code]) -> Vec<(String, String)> {
        let with_details = codes.iter().zip(&self.types.details).filter(|(_, it)| !it.is_empty());
        with_details.map(|(code, details)| (quoted(code.text()), self.members(details))).collect()
    }

    /// Each named type, with its shape.
    pub(super) fn of_named(&self) -> Vec<(String, String)> {
        let shape = |body: &Body| match body {
            Body::Members(members) => form("members", &self.members(members)),
            Body::Alias(aliased) => self.shape(aliased),
        };
        self.types.named.iter().map(|named| (quoted(&named.name), shape(&named.body))).collect()
    }

    fn members(&self, members: &[Member]) -> String {
        list(members.iter().map(|Member { key, of, is_required, .. }| {
            // A tag tells its variant from the others.
            let shape = if is_literal(of) { self.exact(of) } else { self.shape(of) };
            list([quoted(key), shape, (self.flag)(*is_required).to_owned()])
        }))
    }

    /// An enum also takes the variants that a later server may add, so that the error keeps its code.
    fn shape(&self, of: &Type) -> String {
        let options = match of {
            Type::Union(options) => &options[..],
            only => std::slice::from_ref(only),
        };
        let objects = Vec::from_iter(options.iter().filter_map(|option| self.object(option)));
        let has_choice = options.iter().filter(|option| **option != Type::Null).count() > 1;
        let is_enum = options.iter().any(is_literal)
            || objects.iter().any(|members| has_choice || tag(members).is_some());
        if !is_enum {
            return self.exact(of);
        }
        let is_number = |it: &Type| matches!(it, Type::Literal(text) if !text.starts_with('"'));
        let later = match options.iter().any(is_number) {
            true => vec![quoted("integer")],
            false => vec![quoted("string"), form("except", &marks(&objects))],
        };
        form("union", &list(options.iter().map(|it| self.exact(it)).chain(later)))
    }

    fn object(&self, of: &Type) -> Option<&'a [Member]> {
        let Type::Named(name) = of else { return None };
        match self.bodies.get(&**name)? {
            Body::Members(members) => Some(members),
            Body::Alias(_) => None,
        }
    }

    fn exact(&self, of: &Type) -> String {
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
            Type::Tuple(items) => form("tuple", &list(items.iter().map(|it| self.shape(it)))),
            Type::Union(options) => form("union", &list(options.iter().map(|it| self.exact(it)))),
            Type::Named(name) => form("named", &quoted(name)),
        }
    }
}

fn is_literal(of: &Type) -> bool {
    matches!(of, Type::Literal(_))
}

/// The key and the literal of the member that names a variant.
fn tag(members: &[Member]) -> Option<[String; 2]> {
    members.iter().find_map(|member| match &member.of {
        Type::Literal(literal) => Some([quoted(&member.key), literal.clone()]),
        _ => None,
    })
}

/// What shows an object to be of each variant: its tag, or else a key that it alone has.
fn marks(variants: &[&[Member]]) -> String {
    let mut uses = HashMap::<&str, usize>::new();
    for member in variants.iter().copied().flatten() {
        *uses.entry(&member.key).or_default() += 1;
    }
    list(variants.iter().filter_map(|members| {
        let own = members.iter().find(|it| it.is_required && uses[&*it.key] == 1);
        tag(members).map(list).or_else(|| own.map(|it| list([quoted(&it.key)])))
    }))
}

fn form(name: &str, inner: &str) -> String {
    format!("{{\"{name}\": {inner}}}")
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}
