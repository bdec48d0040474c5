//! What may be internal reaches a client only with `expose`.

use proc_macro2::Span;

use crate::catalog::model::{Answer, Entry, Field, Message, Variant};
use crate::catalog::other_derives::{self, OtherDerive};
use crate::catalog::types;
use crate::diagnostics::Errors;

pub(super) fn internals_need_consent(
    variant: &mut Variant<'_>,
    has_own_display: bool,
    errors: &mut Errors,
) {
    if variant.is_exposed {
        return;
    }
    let leak = source_as_message(variant).or_else(|| source_in_template(variant, has_own_display));
    if let Some((span, message)) = leak {
        return errors.at(span, message);
    }
    let Some((span, cause)) = risky_display(variant) else { return };
    let is_replaced = |field: &Field<'_>| {
        field.message.is_some() && types::argument_of("Option", field.ty).is_none()
    };
    if !variant.fields.iter().any(is_replaced) {
        let remedy = "add `expose` to send it, or give clients a `message = \"...\"`";
        errors.at(
            span,
            format!("`{}` would send its `Display` to clients, {cause}; {remedy}", variant.name),
        );
    } else if let Answer::Entry(entry) = &mut variant.answer {
        // The field is the message. Should its type be an `Option` by another name, `None` must
        // not bring the `Display` back.
        entry.message = Message::ReasonPhrase;
    }
}

fn has_status_field(variant: &Variant<'_>) -> bool {
    variant.fields.iter().any(|field| field.status.is_some())
}

fn has_source(variant: &Variant<'_>) -> bool {
    let looks_so = |field| other_derives::looks_like_source(variant.rust_attrs, field);
    variant.fields.iter().any(Field::is_source) || variant.syntax.iter().any(looks_so)
}

fn may_be_server_error(variant: &Variant<'_>) -> bool {
    let is_declared_so = |entry: &Entry<'_>| entry.status >= Some(500);
    variant.nested().is_some()
        || variant.entry().is_some_and(is_declared_so)
        || has_status_field(variant)
}

fn source_as_message(variant: &Variant<'_>) -> Option<(Span, String)> {
    let field = variant.fields.iter().find(|field| field.message.is_some() && field.is_source())?;
    let message = format!(
        "the field `{}` would send the source of a server error to clients; \
         add `expose` to the {} to send it, or take the `message` from elsewhere",
        field.name,
        variant.noun(),
    );
    Some((field.message.filter(|_| may_be_server_error(variant))?, message))
}

fn source_in_template(variant: &Variant<'_>, has_own_display: bool) -> Option<(Span, String)> {
    let entry = variant.entry()?;
    let template = entry.template().filter(|_| may_be_server_error(variant))?;
    // Released programs have messages that name a source of snafu's.
    let counts = |field: &Field<'_>| match field.source_of {
        Some(OtherDerive::Snafu) if field.source.is_none() => has_own_display,
        _ => field.is_source(),
    };
    let field = variant.fields.iter().find(|field| counts(field) && entry.shows(field))?;
    let message = format!(
        "`{{{}}}` would send the source of a server error to clients; \
         remove it from the `message`, as the error layer logs the source, or add `expose`",
        field.name,
    );
    Some((template.span, message))
}

/// Why the variant's `Display` may hold what no client should read.
fn risky_display(variant: &Variant<'_>) -> Option<(Span, &'static str)> {
    let entry = variant.entry()?;
    let Message::Display { span, is_inherited, .. } = entry.message else { return None };
    let cause = if entry.status? >= 500 {
        "and it is a server error"
    } else if has_status_field(variant) {
        "and its `status` field can make it a server error"
    } else if is_inherited && entry.inherits_status && has_source(variant) {
        "and it has a source but no `status` of its own, so it may be an internal failure"
    } else {
        return None;
    };
    Some((if is_inherited { variant.ident.span() } else { span }, cause))
}
