//! The type as the emitters need it. A struct is a catalog of one variant.

use proc_macro2::Span;
use syn::{Attribute, DeriveInput, Generics, Ident, Type};

use super::attr::{At, CatalogAttrs, Code, Example, VariantAttrs};
use super::other_derives::OtherDerive;
use super::outline::Outline;
use super::rust_attrs::Doc;
use super::template::Template;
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
    pub answer: Answer<'a>,
    /// Its own `log`.
    pub log: Option<&'static str>,
    pub is_exposed: bool,
}

/// Where a variant's entry comes from.
pub enum Answer<'a> {
    Entry(Box<Entry<'a>>),
    /// With the target's name. After the checks, that is a variant with an entry.
    SameAs(At<String>),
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

pub enum Message {
    ReasonPhrase,
    Template(At<Template>),
    Display {
        /// Of the key, which is the enum's if it `is_inherited`.
        span: Span,
        is_inherited: bool,
        outline: Option<Outline>,
    },
}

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

    pub fn has_issues(&self) -> bool {
        self.fields.iter().any(|field| field.issues.is_some())
    }

    pub fn public_fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.public_key().is_some())
    }

    /// Whether fields beside a `kind` add to its response.
    pub fn has_additions(&self) -> bool {
        self.nested().is_some() && self.public_fields().next().is_some()
    }

    /// What a message calls it.
    pub fn noun(&self) -> &'static str {
        if self.is_struct { "struct" } else { "variant" }
    }
}

impl Entry<'_> {
    /// The message, if it has placeholders.
    pub fn template(&self) -> Option<&At<Template>> {
        match &self.message {
            Message::Template(template) if !template.value.placeholders.is_empty() => {
                Some(template)
            }
            _ => None,
        }
    }

    /// Whether the message is a template that has a placeholder for `field`.
    pub fn shows(&self, field: &Field<'_>) -> bool {
        let mut placeholders =
            self.template().into_iter().flat_map(|text| &text.value.placeholders);
        placeholders.any(|placeholder| placeholder.field == field.index)
    }

    /// The format spec of the message's first placeholder for `field`; empty if there is none.
    pub fn spec_of(&self, field: &Field<'_>) -> &str {
        let spec = match &self.message {
            Message::Template(template) => {
                let mut placeholders = template.value.placeholders.iter();
                placeholders.find(|it| it.field == field.index).map(|it| &it.spec.text)
            }
            Message::Display { outline: Some(outline), .. } => {
                outline.specs.iter().find(|(name, _)| *name == field.name).map(|(_, spec)| spec)
            }
            Message::Display { outline: None, .. } | Message::ReasonPhrase => None,
        };
        spec.map_or("", String::as_str)
    }

    /// Where `message = display` stands, if the message can only be had by calling `Display`.
    pub fn calls_display(&self) -> Option<Span> {
        match &self.message {
            Message::Display { outline: Some(Outline { is_constant: true, .. }), .. } => None,
            Message::Display { span, .. } => Some(*span),
            Message::ReasonPhrase | Message::Template(_) => None,
        }
    }

    /// The message for the docs, with `{name}` for each placeholder.
    pub fn outline(&self, fields: &[Field<'_>]) -> Option<String> {
        match &self.message {
            Message::ReasonPhrase => None,
            Message::Template(template) => Some(template.value.outline(&Field::names(fields))),
            Message::Display { outline, .. } => Some(outline.as_ref()?.text.clone()),
        }
    }

    /// The offsets in the outline of each `{` that opens no placeholder.
    pub fn braces(&self, fields: &[Field<'_>]) -> Vec<usize> {
        match &self.message {
            Message::Template(template) => template.value.braces(&Field::names(fields)),
            Message::Display { outline: Some(outline), .. } => outline.braces.clone(),
            Message::Display { outline: None, .. } | Message::ReasonPhrase => Vec::new(),
        }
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

    /// The first key that sends this field to clients.
    pub fn public_key(&self) -> Option<At<&'static str>> {
        self.roles().into_iter().find_map(|(value, span)| Some(At { value, span: span? }))
    }

    /// Whether the catalog's data depends on the field's type.
    #[cfg(feature = "from-source")]
    pub fn type_is_documented(&self) -> bool {
        self.detail.is_some() || self.retry_after.is_some()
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
