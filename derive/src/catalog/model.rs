//! The enum as the emitters need it.

use proc_macro2::Span;
use syn::{Generics, Ident, Type};

use super::attr::{At, Code, EnumAttrs, VariantAttrs};
use super::rust_attrs::Doc;
use super::template::Template;

pub struct Catalog<'a> {
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    pub attrs: EnumAttrs,
    pub variants: Vec<Variant<'a>>,
    /// False for a struct or a union, which gets stand-in impls.
    pub is_enum: bool,
    pub uses_thiserror: bool,
    pub tolerates_deprecated: bool,
}

pub struct Variant<'a> {
    pub ident: &'a Ident,
    pub name: String,
    pub fields: Vec<Field<'a>>,
    pub kind: Kind<'a>,
}

pub enum Kind<'a> {
    Entry(Box<Entry<'a>>),
    /// With the target's name. After the checks, that is a variant with an entry.
    SameAs(At<String>),
    /// The variant has exactly one field.
    Transparent,
    /// A mistake was reported, so the code for this variant never runs.
    Mistaken,
}

pub struct Entry<'a> {
    /// The position among the enum's own entries.
    pub index: usize,
    /// `None` if the `code` key was mistaken.
    pub code: Option<At<Code>>,
    /// `None` if the `status` key was mistaken or missing.
    pub status: Option<u16>,
    pub message: Option<At<Template>>,
    pub docs: Vec<Doc<'a>>,
    pub deprecation: Option<String>,
    /// Its `tags` include the enum's.
    pub attrs: VariantAttrs,
}

pub struct Field<'a> {
    pub index: usize,
    pub ident: Option<&'a Ident>,
    /// The name without `r#`, or the position.
    pub name: String,
    pub ty: &'a Type,
    /// The key on the wire.
    pub detail: Option<At<String>>,
    pub issues: Option<Span>,
    pub retry_after: Option<Span>,
    pub header: Option<At<String>>,
    /// Set by `from` too.
    pub source: Option<Span>,
    pub from: Option<Span>,
    pub is_thiserror_source: bool,
}

impl<'a> Catalog<'a> {
    /// The variants that have an entry of their own.
    pub fn entries(&self) -> impl Iterator<Item = (&Variant<'a>, &Entry<'a>)> {
        self.variants.iter().filter_map(|variant| Some((variant, variant.entry()?)))
    }

    /// Whether the derive writes `Display` and `Error`.
    pub fn generates_display(&self) -> bool {
        !self.uses_thiserror && self.attrs.display.is_none_or(|display| display.value)
    }
}

impl<'a> Variant<'a> {
    pub fn entry(&self) -> Option<&Entry<'a>> {
        match &self.kind {
            Kind::Entry(entry) => Some(entry),
            _ => None,
        }
    }

    /// The field of a `transparent` variant.
    pub fn nested(&self) -> Option<&Field<'a>> {
        self.fields.first().filter(|_| matches!(self.kind, Kind::Transparent))
    }

    pub fn has_issues(&self) -> bool {
        self.fields.iter().any(|field| field.issues.is_some())
    }
}

impl Entry<'_> {
    /// The message, if it has placeholders.
    pub fn template(&self) -> Option<&At<Template>> {
        self.message.as_ref().filter(|message| !message.value.placeholders.is_empty())
    }
}

impl Field<'_> {
    pub fn names(fields: &[Self]) -> Vec<&str> {
        fields.iter().map(|field| field.name.as_str()).collect()
    }

    /// The first key that sends this field to clients.
    pub fn public_key(&self) -> Option<At<&'static str>> {
        let keys = [
            ("detail", self.detail.as_ref().map(|key| key.span)),
            ("issues", self.issues),
            ("retry_after", self.retry_after),
            ("header", self.header.as_ref().map(|name| name.span)),
        ];
        keys.into_iter().find_map(|(value, span)| Some(At { value, span: span? }))
    }

    /// The token that stands for this field in an error: its name, or else its type's.
    pub fn span(&self) -> Span {
        self.ident.map_or_else(|| super::types::name_span(self.ty), Ident::span)
    }
}
