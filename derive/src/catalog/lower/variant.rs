//! A variant, or a struct, and where its entry comes from.

use proc_macro2::Span;
use syn::{Attribute, DeriveInput, Ident};

use super::field::{self, FieldContext};
use crate::catalog::attr::{
    At, CatalogAttrs, Code, FieldAttrs, KeyPosition, MessageKey, VariantAttrs,
};
use crate::catalog::case::Case;
use crate::catalog::message::Message;
use crate::catalog::model::{Answer, Entry, Field, Variant};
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

#[derive(Default)]
struct LoweredFields<'a> {
    fields: Vec<Field<'a>>,
    computed: Vec<Field<'a>>,
    /// Whether any has a key besides `source` and `from`.
    have_other_keys: bool,
    /// Whether any has a key that belongs on the variant.
    have_stray_key: bool,
}

impl Lowering<'_> {
    pub(super) fn variant<'a>(
        &mut self,
        syntax: &Syntax<'a>,
        mut attrs: VariantAttrs,
    ) -> Variant<'a> {
        let LoweredFields { fields, computed, have_other_keys, have_stray_key } =
            self.fields(syntax);
        let name = tokens::name_of(syntax.ident);
        let (log, is_exposed) = (attrs.log, attrs.expose || self.defaults.expose);
        let message = attrs.message.take().map(|key| self.message(syntax, &name, &fields, key));
        let default_target = self.defaults.same_as.as_ref();
        let is_default_target = default_target.is_some_and(|target| target.value == name);
        let is_plain = || !have_other_keys && !attrs.written.has_other_than(&["log"]);

        let mut outer_message = None;
        let answer = if let Some(kind) = fields.iter().position(|field| field.kind.is_some()) {
            self.kind_gives_the_entry(syntax, &attrs);
            outer_message = message;
            Answer::Nested(kind)
        } else if let Some(span) = attrs.transparent {
            let own: &[_] = if attrs.written.has("message") { &["message", "expose"] } else { &[] };
            let reason = "the nested catalog decides all but the `message`";
            self.stands_alone(&attrs, "transparent", own, reason);
            outer_message = message;
            self.transparent(span, &fields)
        } else if let Some(target) = attrs.same_as.clone() {
            self.stands_alone(&attrs, "same_as", &[], "the target decides the whole response");
            Answer::SameAs { target, is_inherited: false }
        } else if let Some(target) = default_target.filter(|_| !is_default_target && is_plain()) {
            Answer::SameAs { target: target.clone(), is_inherited: true }
        } else {
            // A mistake that is reported elsewhere may be why there is no `status`.
            let is_excused = attrs.written.has_unreadable
                || have_stray_key
                || is_default_target
                || self.defaults.written.has("status")
                || default_target.is_none() && self.defaults.written.has("same_as")
                || attrs.written.has("same_as")
                || attrs.written.misplaced.iter().any(|key| matches!(*key, "kind" | "same_as"));
            if attrs.status.or(self.defaults.status).is_none() && !is_excused {
                self.report_missing_status(syntax, &name);
            }
            Answer::Entry(Box::new(self.entry(syntax, &name, message, attrs)))
        };
        let &Syntax { ident, attrs: rust_attrs, fields: syntax, is_struct } = syntax;
        Variant {
            ident,
            name,
            is_struct,
            rust_attrs,
            syntax,
            fields,
            computed,
            answer,
            outer_message,
            log,
            is_exposed,
        }
    }

    fn fields<'a>(&mut self, syntax: &Syntax<'a>) -> LoweredFields<'a> {
        let place = if syntax.is_struct { KeyPosition::StructField } else { KeyPosition::Field };
        let around = FieldContext {
            variant_attrs: syntax.attrs,
            rename_details: self.attrs.rename_details,
            other_derive: self.other_derive,
        };
        let mut lowered = LoweredFields::default();
        for field in syntax.fields.iter().enumerate() {
            let mut attrs = FieldAttrs::read(&field.1.attrs, place, self.errors);
            lowered.have_stray_key |= attrs.has_stray_key;
            lowered.have_other_keys |= attrs.has_other_keys;
            let computed = std::mem::take(&mut attrs.computed);
            let field = field::lower(field, attrs, &around, self.errors);
            for key in computed {
                lowered.computed.extend(field::computed(&field, key, &around, self.errors));
            }
            lowered.fields.push(field);
        }
        lowered
    }

    fn report_missing_status(&mut self, syntax: &Syntax<'_>, name: &str) {
        let other = if syntax.is_struct {
            ", or mark a field `kind`"
        } else if self.defaults.same_as.is_some() {
            ". The enum's `same_as` applies only to variants whose keys are `log`, `source` or `from`"
        } else {
            ", or use `same_as` or `transparent`"
        };
        let message = format!("`{name}` has no status; add `#[api_error(status = 404)]`{other}");
        self.errors.at(syntax.ident.span(), message);
    }

    fn kind_gives_the_entry(&mut self, syntax: &Syntax<'_>, attrs: &VariantAttrs) {
        let of_struct = self.attrs.written.keys.iter().filter(|_| syntax.is_struct);
        let keys = attrs.written.keys.iter().chain(of_struct.filter(|key| key.value == "prefix"));
        let is_allowed = |key| matches!(key, "transparent" | "log" | "message" | "expose");
        for key in keys.filter(|key| !is_allowed(key.value)) {
            let name = key.value;
            let other = match name {
                "status" | "retry_after" => format!("mark a field `{name}`"),
                _ => "remove it".to_owned(),
            };
            let message = format!(
                "`{name}` cannot go with a `kind` field, because the kind gives the entry; \
                 move it to the kind, or {other}"
            );
            self.errors.at(key.span, message);
        }
    }

    /// Refuses each key beside `key` but `log` and those that are `allowed`.
    fn stands_alone(&mut self, attrs: &VariantAttrs, key: &str, allowed: &[&str], reason: &str) {
        for &At { value: name, span } in &attrs.written.keys {
            if name != key && name != "log" && !allowed.contains(&name) {
                let message = format!(
                    "`{name}` cannot go with `{key}`, because {reason}; remove one of them"
                );
                self.errors.at(span, message);
            }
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
        message: Option<Message>,
        mut attrs: VariantAttrs,
    ) -> Entry<'a> {
        let code = match attrs.code.take() {
            None if attrs.written.has("code") => None,
            None => self.code_of_name(name, syntax.ident.span()),
            given => given,
        };
        let message = message.unwrap_or_else(|| {
            let inherited = self.defaults.display().filter(|_| !attrs.written.has("message"));
            inherited.map_or(Message::ReasonPhrase, |span| self.display(syntax, span, true))
        });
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

    fn message(
        &mut self,
        syntax: &Syntax<'_>,
        name: &str,
        fields: &[Field<'_>],
        At { value: key, span }: At<MessageKey>,
    ) -> Message {
        let MessageKey::Text(value) = key else { return self.display(syntax, span, false) };
        let template =
            template::parse(&At { value, span }, name, &Field::names(fields), self.errors);
        Message::Template(At { value: template, span })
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
