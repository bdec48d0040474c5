//! The type as the emitters need it. A struct is a catalog of one variant.

use proc_macro2::Span;
use syn::{Attribute, DeriveInput, Generics, Ident, Type};

use super::attr::{At, CatalogAttrs, Code, Example, Function, VariantAttrs};
use super::message::Message;
use super::other_derives::OtherDerive;
use super::rust_attrs::Doc;
use super::types;

pub struct Catalog<'a> {
    pub syntax: &'a DeriveInput,
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    pub shape: ItemKind,
    pub attrs: CatalogAttrs,
    pub variants: Vec<Variant<'a>>,
    pub sets: Vec<Set>,
    /// The enum's `log`.
    pub default_log: Option<&'static str>,
    /// The enum's `same_as`.
    pub default_target: Option<At<String>>,
    pub other_derive: Option<OtherDerive>,
    /// Whether `message = display` is written anywhere.
    pub has_own_display: bool,
    pub tolerates_deprecated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    Enum,
    Struct,
    /// It is refused, and gets stand-in impls.
    Union,
}

pub struct Set {
    pub name: Ident,
    /// Positions among the catalog's variants.
    pub members: Vec<usize>,
}

pub struct Variant<'a> {
    pub ident: &'a Ident,
    pub name: String,
    pub is_struct: bool,
    pub rust_attrs: &'a [Attribute],
    pub syntax: &'a syn::Fields,
    pub fields: Vec<Field<'a>>,
    /// A field for each `with`. It has the position and the type of the field that the function
    /// takes, and the one key that sends the result.
    pub computed: Vec<Field<'a>>,
    pub answer: Answer<'a>,
    /// The message that replaces that of a nested catalog.
    pub outer_message: Option<Message>,
    /// Its own `log`.
    pub log: Option<&'static str>,
    pub is_exposed: bool,
}

/// Where a variant's entry comes from.
pub enum Answer<'a> {
    Entry(Box<Entry<'a>>),
    /// With the target's name. After the checks, that is a variant with an entry.
    SameAs {
        target: At<String>,
        is_inherited: bool,
    },
    /// From the catalog in the field at this position: a `kind`, or a `transparent` variant's.
    Nested(usize),
    /// A mistake was reported, so the code for this variant never runs.
    Mistaken,
}

pub struct Entry<'a> {
    /// The position among the catalog's own entries.
    pub index: usize,
    /// `None` if the `code` key was mistaken.
    pub code: Option<At<Code>>,
    /// `None` if the `status` key was mistaken or missing.
    pub status: Option<u16>,
    pub inherits_status: bool,
    pub message: Message,
    pub docs: Vec<Doc<'a>>,
    pub deprecation: Option<String>,
    /// Its `tags` include the enum's.
    pub attrs: VariantAttrs,
}

#[derive(Clone)]
pub struct Field<'a> {
    pub index: usize,
    pub ident: Option<&'a Ident>,
    /// The name without `r#`, or the position.
    pub name: String,
    pub ty: &'a Type,
    pub rust_attrs: &'a [Attribute],
    /// The key on the wire.
    pub detail: Option<At<String>>,
    pub issues: Option<Span>,
    pub retry_after: Option<Span>,
    pub header: Option<At<String>>,
    pub message: Option<Span>,
    pub status: Option<Span>,
    pub kind: Option<Span>,
    /// Set by `from` too.
    pub source: Option<Span>,
    pub from: Option<Span>,
    pub example: Option<Box<At<Example>>>,
    /// Set if the keys send this function's result, and not the field.
    pub function: Option<Box<Function>>,
    /// Whether it is sent before the field that its function takes.
    pub precedes_its_field: bool,
    /// The other derive, if that takes this field for the source.
    pub source_of: Option<OtherDerive>,
    /// Whether the other derive fills it by itself.
    pub is_implicit: bool,
    /// The type from which the other derive makes the variant, by way of this field.
    pub converted: Option<Box<Type>>,
}

impl<'a> Catalog<'a> {
    /// The variants that have an entry of their own.
    pub fn entries(&self) -> impl Iterator<Item = (&Variant<'a>, &Entry<'a>)> {
        self.variants.iter().filter_map(|variant| Some((variant, variant.entry()?)))
    }

    /// The path of the catalog's envelope, and that of each variant's own.
    #[cfg(feature = "from-source")]
    pub fn envelopes_mut(&mut self) -> Vec<&mut Option<proc_macro2::TokenStream>> {
        let of_variants =
            self.variants.iter_mut().filter_map(|variant| match &mut variant.answer {
                Answer::Entry(entry) => Some(&mut entry.attrs.envelope),
                _ => None,
            });
        [&mut self.attrs.envelope].into_iter().chain(of_variants).collect()
    }

    /// Whether the derive writes `Display` and `Error`.
    pub fn generates_display(&self) -> bool {
        self.other_derive.is_none()
            && !self.has_own_display
            && self.attrs.display.is_none_or(|display| display.value)
    }
}

impl<'a> Variant<'a> {
    pub fn entry(&self) -> Option<&Entry<'a>> {
        match &self.answer {
            Answer::Entry(entry) => Some(entry),
            _ => None,
        }
    }

    /// The field that holds the catalog which gives the entry.
    pub fn nested(&self) -> Option<&Field<'a>> {
        match self.answer {
            Answer::Nested(position) => Some(&self.fields[position]),
            _ => None,
        }
    }

    /// The field marked `source`, unless that is the nested catalog, which has its own.
    pub fn own_source(&self) -> Option<&Field<'a>> {
        let kind = self.nested().map(|kind| kind.index);
        self.fields.iter().find(|field| field.source.is_some() && Some(field.index) != kind)
    }

    /// The message that the variant declares, whether for its own entry or over a nested one.
    pub fn message(&self) -> Option<&Message> {
        self.entry().map(|entry| &entry.message).or(self.outer_message.as_ref())
    }

    /// The fields and the computed values, in the order in which they are sent.
    pub fn values(&self) -> Vec<&Field<'a>> {
        let mut values = Vec::from_iter(self.fields.iter().chain(&self.computed));
        if !self.computed.is_empty() {
            values.sort_by_key(|value| value.order());
        }
        values
    }

    pub fn values_mut(&mut self) -> Vec<&mut Field<'a>> {
        let is_in_order = self.computed.is_empty();
        let mut values = Vec::from_iter(self.fields.iter_mut().chain(&mut self.computed));
        if !is_in_order {
            values.sort_by_key(|value| value.order());
        }
        values
    }

    pub fn has_value(&self, matches: impl Fn(&Field<'a>) -> bool) -> bool {
        self.fields.iter().chain(&self.computed).any(matches)
    }

    pub fn has_public_values(&self) -> bool {
        self.has_value(Field::is_public)
    }

    /// Whether the variant adds to the response of the catalog that it nests.
    pub fn has_additions(&self) -> bool {
        self.nested().is_some() && (self.has_public_values() || self.outer_message.is_some())
    }

    /// What a message calls it.
    pub fn noun(&self) -> &'static str {
        if self.is_struct { "struct" } else { "variant" }
    }
}

impl<'a> Field<'a> {
    pub fn names(fields: &[Self]) -> Vec<&str> {
        fields.iter().map(|field| field.name.as_str()).collect()
    }

    /// The keys that send a field to clients, each with where this field has it.
    pub fn roles(&self) -> [(&'static str, Option<Span>); 6] {
        [
            ("detail", self.detail.as_ref().map(|key| key.span)),
            ("issues", self.issues),
            ("retry_after", self.retry_after),
            ("header", self.header.as_ref().map(|name| name.span)),
            ("message", self.message),
            ("status", self.status),
        ]
    }

    fn order(&self) -> (usize, bool) {
        (self.index, !self.precedes_its_field)
    }

    pub fn is_public(&self) -> bool {
        self.detail.is_some()
            || self.header.is_some()
            || self.issues.or(self.retry_after).or(self.message).or(self.status).is_some()
    }

    /// The first key that sends this field to clients.
    pub fn public_key(&self) -> Option<At<&'static str>> {
        self.roles().into_iter().find_map(|(value, span)| Some(At { value, span: span? }))
    }

    /// Whether the catalog's data depends on the field's type.
    #[cfg(feature = "from-source")]
    pub fn type_is_documented(&self) -> bool {
        self.function.is_none() && (self.detail.is_some() || self.retry_after.is_some())
    }

    pub fn make_private(&mut self) {
        (self.detail, self.issues, self.retry_after, self.header) = (None, None, None, None);
        (self.message, self.status, self.example) = (None, None, None);
    }

    pub fn is_source(&self) -> bool {
        self.source.is_some() || self.source_of.is_some()
    }

    /// The catalog that the field holds, where it is a `kind`.
    pub fn catalog_type(&self) -> &'a Type {
        types::shared_catalog(self.ty).1
    }

    /// The token that stands for this field in an error: its name, or else its type's.
    pub fn span(&self) -> Span {
        self.ident.map_or_else(|| types::name_span(self.ty), Ident::span)
    }
}
