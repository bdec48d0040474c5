//! A variant, or a struct, and where its entry comes from.

use proc_macro2::Span;
use syn::{Attribute, DeriveInput, Ident};

use super::field::{self, FieldContext};
use crate::catalog::attr::{
    At, CatalogAttrs, Code, FieldAttrs, KeyPosition, MessageKey, VariantAttrs,
};
use crate::catalog::case::Case;
use crate::catalog::model::{Answer, Entry, Field, Message, Variant};
use crate::catalog::other_derives::OtherDerive;
use crate::catalog::{outline, rust_attrs, template};
use crate::diagnostics::Errors;
use crate::tokens;

/// What a variant and a struct have in common.
pub(super) struct Syntax<'a> {
    pub ident: &'a Ident,
    pub attrs: &'a [Attribute],
    pub fields: &'a syn::Fields,
    pub is_struct: bool,
}

pub(super) struct Lowering<'a> {
    pub input: &'a DeriveInput,
    pub attrs: &'a CatalogAttrs,
    /// The enum's, for its variants.
    pub defaults: &'a VariantAttrs,
    pub other_derive: Option<OtherDerive>,
    pub entry_count: usize,
    pub errors: &'a mut Errors,
}

impl Lowering<'_> {
    pub(super) fn variant<'a>(&mut self, syntax: &Syntax<'a>, attrs: VariantAttrs) -> Variant<'a> {
        // Whether a mistake that is already reported may be why there is no `status`.
        let mut is_excused = attrs.written.has_unreadable
            || self.defaults.written.has("status")
            || attrs.written.has("same_as")
            || attrs.written.misplaced.iter().any(|key| matches!(*key, "kind" | "same_as"));
        let place = if syntax.is_struct { KeyPosition::StructField } else { KeyPosition::Field };
        let around = FieldContext {
            variant_attrs: syntax.attrs,
            rename_details: self.attrs.rename_details,
            other_derive: self.other_derive,
        };
        let mut fields = Vec::new();
        for field in syntax.fields.iter().enumerate() {
            let attrs = FieldAttrs::read(&field.1.attrs, place, self.errors);
            is_excused |= attrs.has_stray_key;
            fields.push(field::lower(field, attrs, &around, self.errors));
        }

        let name = tokens::name_of(syntax.ident);
        let (log, is_exposed) = (attrs.log, attrs.expose || self.defaults.expose);
        let answer = if let Some(kind) = fields.iter().position(|field| field.kind.is_some()) {
            self.kind_gives_the_entry(syntax, &attrs);
            Answer::Nested(kind)
        } else if let Some(span) = attrs.transparent {
            self.stands_alone(&attrs, "transparent", "the nested catalog's variant");
            self.transparent(span, &fields)
        } else if let Some(target) = attrs.same_as.clone() {
            self.stands_alone(&attrs, "same_as", "the target");
            Answer::SameAs(target)
        } else {
            if attrs.status.or(self.defaults.status).is_none() && !is_excused {
                let other = if syntax.is_struct {
                    "mark a field `kind`"
                } else {
                    "use `same_as` or `transparent`"
                };
                let message =
                    format!("`{name}` has no status; add `#[api_error(status = 404)]`, or {other}");
                self.errors.at(syntax.ident.span(), message);
            }
            Answer::Entry(Box::new(self.entry(syntax, &name, &fields, attrs)))
        };
        let &Syntax { ident, attrs: rust_attrs, fields: syntax, is_struct } = syntax;
        Variant { ident, name, is_struct, rust_attrs, syntax, fields, answer, log, is_exposed }
    }

    fn kind_gives_the_entry(&mut self, syntax: &Syntax<'_>, attrs: &VariantAttrs) {
        let of_struct = self.attrs.written.keys.iter().filter(|_| syntax.is_struct);
        let keys = attrs.written.keys.iter().chain(of_struct.filter(|key| key.value == "prefix"));
        for key in keys.filter(|key| !matches!(key.value, "transparent" | "log" | "expose")) {
            let name = key.value;
            let other = match name {
                "message" | "status" | "retry_after" => format!("mark a field `{name}`"),
                _ => "remove it".to_owned(),
            };
            let message = format!(
                "`{name}` cannot go with a `kind` field, because the kind gives the entry; \
                 move it to the kind, or {other}"
            );
            self.errors.at(key.span, message);
        }
    }

    fn stands_alone(&mut self, attrs: &VariantAttrs, key: &str, decider: &str) {
        for other in attrs.written.keys.iter().filter(|other| ![key, "log"].contains(&other.value))
        {
            let name = other.value;
            let message = format!(
                "`{name}` cannot go with `{key}`, because {decider} decides the whole response; \
                 remove one of them"
            );
            self.errors.at(other.span, message);
        }
    }

    fn transparent<'a>(&mut self, span: Span, fields: &[Field<'_>]) -> Answer<'a> {
        let given: Vec<_> = fields.iter().filter(|field| !field.is_implicit).collect();
        let message = match given.as_slice() {
            [only] => return Answer::Nested(only.index),
            [] => "`transparent` needs a field, the nested catalog, as in `Billing(BillingError)`",
            _ => {
                "`transparent` cannot tell which field is the nested catalog; mark that one `kind`"
            }
        };
        self.errors.at(span, message);
        Answer::Mistaken
    }

    fn entry<'a>(
        &mut self,
        syntax: &Syntax<'a>,
        name: &str,
        fields: &[Field<'_>],
        mut attrs: VariantAttrs,
    ) -> Entry<'a> {
        let code = match attrs.code.take() {
            None if attrs.written.has("code") => None,
            None => self.code_of_name(name, syntax.ident.span()),
            given => given,
        };
        let message = match attrs.message.take() {
            Some(At { value: MessageKey::Text(value), span }) => {
                let template =
                    template::parse(&At { value, span }, name, &Field::names(fields), self.errors);
                Message::Template(At { value: template, span })
            }
            Some(At { value: MessageKey::Display, span }) => self.display(syntax, span, false),
            None => match self.defaults.display().filter(|_| !attrs.written.has("message")) {
                Some(span) => self.display(syntax, span, true),
                None => Message::ReasonPhrase,
            },
        };
        for default in &self.defaults.tags {
            if !attrs.tags.iter().any(|(name, _)| *name == default.0) {
                attrs.tags.push(default.clone());
            }
        }
        let inherits_status = attrs.status.is_none() && !attrs.written.has("status");
        self.entry_count += 1;
        Entry {
            index: self.entry_count - 1,
            code,
            status: if inherits_status { self.defaults.status } else { attrs.status },
            inherits_status,
            message,
            docs: rust_attrs::docs(syntax.attrs),
            deprecation: rust_attrs::deprecation(syntax.attrs),
            attrs,
        }
    }

    fn display(&self, syntax: &Syntax<'_>, span: Span, is_inherited: bool) -> Message {
        // thiserror takes a format on the enum for each variant that has none.
        let attrs = match self.other_derive {
            Some(OtherDerive::Thiserror) if !rust_attrs::has(syntax.attrs, "error") => {
                &self.input.attrs
            }
            _ => syntax.attrs,
        };
        let format = self.other_derive.and_then(|other| other.format(attrs));
        let outline = format.map(|(text, arguments)| outline::of_format(&text, &arguments));
        Message::Display { span, is_inherited, outline }
    }

    fn code_of_name(&mut self, name: &str, span: Span) -> Option<At<Code>> {
        let text =
            self.attrs.prefix.clone() + &self.attrs.rename_all.unwrap_or(Case::Snake).apply(name);
        if text.is_empty() {
            self.errors.at(span, format!("`{name}` gives an empty code; add `code = \"...\"`"));
            return None;
        }
        Some(At { value: Code { text, is_numeric: false }, span })
    }
}
