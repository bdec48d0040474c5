//! The rules for a type with `decode`: a response must say which variant it is, and fill its fields.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

use super::model::{Catalog, Field, Variant};
use super::types;
use crate::diagnostics::Errors;
use crate::tokens;

/// Where a decoded field's value comes from.
pub enum Origin<'a> {
    Detail(&'a str),
    Issues,
    RetryAfter,
    Header(&'a str),
    Status,
    Message,
    /// A private `Option` or `PhantomData`, which needs no value.
    Nowhere,
    /// A `source` whose type may be an `Option` by another name.
    AbsentSource,
}

/// Why a field cannot be decoded.
pub enum Obstacle {
    Borrowed,
    OnlyInMessage,
    Private,
}

/// A field with several roles comes from the one that keeps the most of it.
pub fn origin<'a>(variant: &Variant<'_>, field: &'a Field<'_>) -> Result<Origin<'a>, Obstacle> {
    let is_wrapped_in = |wrapper| types::argument_of(wrapper, field.ty).is_some();
    let public = if let Some(key) = &field.detail {
        Origin::Detail(&key.value)
    } else if field.issues.is_some() {
        Origin::Issues
    } else if field.retry_after.is_some() {
        Origin::RetryAfter
    } else if let Some(name) = &field.header {
        Origin::Header(&name.value)
    } else if field.status.is_some() {
        Origin::Status
    } else if field.message.is_some() {
        Origin::Message
    } else if variant.message().is_some_and(|message| message.shows(field)) {
        return Err(Obstacle::OnlyInMessage);
    } else if is_wrapped_in("Option") || is_wrapped_in("PhantomData") {
        return Ok(Origin::Nowhere);
    } else if field.source.is_some() && field.from.is_none() && may_be_alias(field.ty) {
        return Ok(Origin::AbsentSource);
    } else {
        return Err(Obstacle::Private);
    };
    if has_reference(field.ty.to_token_stream()) { Err(Obstacle::Borrowed) } else { Ok(public) }
}

/// The fields that `decode` fills from the response: all but a nested catalog, which decodes itself.
pub fn filled<'v, 'a>(variant: &'v Variant<'a>) -> impl Iterator<Item = &'v Field<'a>> {
    let kind = variant.nested().map(|kind| kind.index);
    let is_decoded = kind.is_some() || variant.entry().is_some();
    variant.fields.iter().filter(move |field| is_decoded && Some(field.index) != kind)
}

fn may_be_alias(ty: &syn::Type) -> bool {
    matches!(types::ungrouped(ty), syn::Type::Path(_))
        && !["String", "Error", "Report", "Box", "Arc"].iter().any(|name| types::is_named(name, ty))
}

fn has_reference(stream: TokenStream) -> bool {
    stream.into_iter().any(|token| match &token {
        TokenTree::Group(group) => has_reference(group.stream()),
        other => tokens::is_punct(other, '&'),
    })
}

pub fn check(catalog: &Catalog<'_>, errors: &mut Errors) {
    // After a mistake in the attributes, a field that looks private may only be misspelt.
    if catalog.attrs.decode.is_some() && errors.count() == 0 {
        // A variant around the type itself is never decoded, as what it wraps is.
        let wraps_itself = |variant: &Variant<'_>| {
            variant.nested().is_some_and(|kind| catalog.is_boxed_self(kind.ty))
        };
        for variant in catalog.variants.iter().filter(|variant| !wraps_itself(variant)) {
            fields_are_on_the_wire(variant, errors);
        }
        shared_codes_differ_in_status(catalog, errors);
    }
}

fn fields_are_on_the_wire(variant: &Variant<'_>, errors: &mut Errors) {
    let has_no_alias = variant.is_struct || variant.nested().is_some();
    for field in filled(variant) {
        let Err(obstacle) = origin(variant, field) else { continue };
        let mark = if field.ident.is_some() { "`detail`" } else { "`detail = \"name\"`" };
        let cause = match obstacle {
            Obstacle::Borrowed => {
                "is borrowed; give it an owned type, such as `String` or `Cow<'static, str>`".into()
            }
            Obstacle::OnlyInMessage => {
                format!("is sent only as part of the message; mark it {mark} too")
            }
            Obstacle::Private if variant.computed.iter().any(|it| it.index == field.index) => {
                "is not sent itself, only what `with` makes of it; make it an `Option`".into()
            }
            Obstacle::Private if has_no_alias => "is never sent; make it an `Option`".into(),
            Obstacle::Private if field.is_source() => {
                "is a source, which is never sent; move it to a variant that is `same_as` one \
                 without fields, or make it an `Option`"
                    .into()
            }
            Obstacle::Private => format!(
                "is never sent; mark it {mark} to send it, or keep it private as an `Option` or \
                 in a variant that is `same_as` this one"
            ),
        };
        let (variant, name) = (&variant.name, &field.name);
        let message = format!("`decode` cannot rebuild `{variant}`, as its field `{name}` {cause}");
        errors.at(field.span(), message);
    }
}

fn shared_codes_differ_in_status(catalog: &Catalog<'_>, errors: &mut Errors) {
    let mut users = HashMap::new();
    for (variant, entry) in catalog.entries().filter(|(_, entry)| entry.attrs.shared_code) {
        let (Some(code), Some(status)) = (&entry.code, entry.status) else { continue };
        let first = *users.entry((&code.value.text, status)).or_insert(&variant.name);
        if *first != variant.name {
            let message = format!(
                "`{first}` and `{}` have the same code and status, so `decode` cannot tell them \
                 apart; give one another `code` or `status`, or make it `same_as` the other",
                variant.name,
            );
            errors.at(variant.ident.span(), message);
        }
    }
}
