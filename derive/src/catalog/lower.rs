//! From the syntax and its attributes to the model.

use syn::{Data, DeriveInput};

use super::attr::{At, Code, EnumAttrs, FieldAttrs, VariantAttrs};
use super::case::Case;
use super::model::{Catalog, Entry, Field, Kind, Variant};
use super::{rust_attrs, template};
use crate::diagnostics::Errors;
use crate::tokens;

pub fn catalog<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Catalog<'a> {
    let syntax: Vec<_> = match &input.data {
        Data::Enum(data) => data.variants.iter().collect(),
        _ => Vec::new(),
    };
    let not_an_enum = match &input.data {
        Data::Enum(_) => None,
        Data::Struct(data) => Some(("struct", data.struct_token.span)),
        Data::Union(data) => Some(("union", data.union_token.span)),
    };
    let attrs = if let Some((keyword, span)) = not_an_enum {
        let remedy = "declare an enum with a variant for each error";
        errors.at(span, format!("a {keyword} cannot be an `ApiErrorCatalog`; {remedy}"));
        EnumAttrs::read(&input.attrs, &mut Errors::default())
    } else {
        EnumAttrs::read(&input.attrs, errors)
    };

    let uses_thiserror = rust_attrs::has(&input.attrs, "error")
        || syntax.iter().any(|variant| rust_attrs::has(&variant.attrs, "error"));
    let tolerates_deprecated = rust_attrs::has(&input.attrs, "deprecated")
        || rust_attrs::tolerates_deprecated(&input.attrs)
        || syntax.iter().any(|variant| {
            rust_attrs::tolerates_deprecated(&variant.attrs)
                || variant.fields.iter().any(|field| rust_attrs::tolerates_deprecated(&field.attrs))
        });

    let mut lowering = Lowering { attrs: &attrs, uses_thiserror, entry_count: 0, errors };
    let variants = syntax.into_iter().map(|variant| lowering.variant(variant)).collect();
    Catalog {
        ident: &input.ident,
        generics: &input.generics,
        attrs,
        variants,
        is_enum: not_an_enum.is_none(),
        uses_thiserror,
        tolerates_deprecated,
    }
}

struct Lowering<'a> {
    attrs: &'a EnumAttrs,
    uses_thiserror: bool,
    entry_count: usize,
    errors: &'a mut Errors,
}

impl Lowering<'_> {
    fn variant<'a>(&mut self, syntax: &'a syn::Variant) -> Variant<'a> {
        let attrs = VariantAttrs::read(&syntax.attrs, self.errors);
        // Whether a mistake that is already reported may be why there is no `status`.
        let mut is_excused = attrs.written.has_unreadable
            || self.attrs.written.misplaced.contains(&"status")
            || attrs.written.has("same_as");
        let mut fields = Vec::new();
        for (index, field) in syntax.fields.iter().enumerate() {
            let attrs = FieldAttrs::read(&field.attrs, self.errors);
            is_excused |= !attrs.written.misplaced.is_empty();
            fields.push(self.field(syntax, index, field, attrs));
        }

        let name = tokens::name_of(&syntax.ident);
        let kind = if let Some(span) = attrs.transparent {
            self.stands_alone(&attrs, "transparent", "the nested catalog's variant");
            if fields.len() == 1 {
                Kind::Transparent
            } else {
                let message = "a `transparent` variant has exactly one field, the nested catalog, \
                               as in `Billing(BillingError)`";
                self.errors.at(span, message);
                Kind::Mistaken
            }
        } else if let Some(target) = attrs.same_as.clone() {
            self.stands_alone(&attrs, "same_as", "the target");
            Kind::SameAs(target)
        } else {
            if attrs.status.is_none() && !is_excused {
                let remedy = "add `#[api_error(status = 404)]`, or use `same_as` or `transparent`";
                self.errors.at(syntax.ident.span(), format!("`{name}` has no status; {remedy}"));
            }
            Kind::Entry(Box::new(self.entry(syntax, &name, &fields, attrs)))
        };
        Variant { ident: &syntax.ident, name, fields, kind }
    }

    fn stands_alone(&mut self, attrs: &VariantAttrs, key: &str, decider: &str) {
        for other in attrs.written.keys.iter().filter(|other| other.value != key) {
            let name = other.value;
            let message = format!(
                "`{name}` cannot go with `{key}`, because {decider} decides the whole response; \
                 remove one of them"
            );
            self.errors.at(other.span, message);
        }
    }

    fn entry<'a>(
        &mut self,
        syntax: &'a syn::Variant,
        name: &str,
        fields: &[Field<'_>],
        mut attrs: VariantAttrs,
    ) -> Entry<'a> {
        let code = match attrs.code.take() {
            None if attrs.written.has("code") => None,
            None => self.code_of_name(name, syntax),
            given => given,
        };
        let message = attrs.message.take().map(|text| At {
            value: template::parse(&text, name, &Field::names(fields), self.errors),
            span: text.span,
        });
        for default in &self.attrs.tags {
            if !attrs.tags.iter().any(|(name, _)| *name == default.0) {
                attrs.tags.push(default.clone());
            }
        }
        self.entry_count += 1;
        Entry {
            index: self.entry_count - 1,
            code,
            status: attrs.status,
            message,
            docs: rust_attrs::docs(&syntax.attrs),
            deprecation: rust_attrs::deprecation(&syntax.attrs),
            attrs,
        }
    }

    fn code_of_name(&mut self, name: &str, syntax: &syn::Variant) -> Option<At<Code>> {
        let span = syntax.ident.span();
        let text =
            self.attrs.prefix.clone() + &self.attrs.rename_all.unwrap_or(Case::Snake).apply(name);
        if text.is_empty() {
            self.errors.at(span, format!("`{name}` gives an empty code; add `code = \"...\"`"));
            return None;
        }
        Some(At { value: Code { text, is_numeric: false }, span })
    }

    fn field<'a>(
        &mut self,
        variant: &syn::Variant,
        index: usize,
        syntax: &'a syn::Field,
        attrs: FieldAttrs,
    ) -> Field<'a> {
        let name = syntax.ident.as_ref().map_or_else(|| index.to_string(), tokens::name_of);
        let detail = attrs.detail.and_then(|At { value, span }| match (value, &syntax.ident) {
            (Some(key), _) => Some(At { value: key, span }),
            (None, Some(ident)) => {
                let renamed = self.attrs.rename_details.map(|case| case.apply(&name));
                Some(At { value: renamed.unwrap_or_else(|| name.clone()), span: ident.span() })
            }
            (None, None) => {
                let message = "this field has no name to use as its key; write `detail = \"name\"`";
                self.errors.at(span, message);
                None
            }
        });
        let is_thiserror_source = self.uses_thiserror
            && (name == "source"
                || rust_attrs::has(&syntax.attrs, "source")
                || rust_attrs::has(&syntax.attrs, "from")
                || rust_attrs::has_word(&variant.attrs, "error", "transparent"));
        let mut from = attrs.from;
        if let Some(span) = from.take_if(|_| rust_attrs::has(&syntax.attrs, "from")) {
            self.errors.at(span, "thiserror's `#[from]` implements `From` already; remove `from`");
        }
        Field {
            index,
            ident: syntax.ident.as_ref(),
            name,
            ty: &syntax.ty,
            detail,
            issues: attrs.issues,
            retry_after: attrs.retry_after,
            header: attrs.header,
            source: attrs.source.or(from),
            from,
            is_thiserror_source,
        }
    }
}
