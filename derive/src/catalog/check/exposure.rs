//! What may be internal reaches a client only with `expose`.
//!
//! A field that is marked or named as a source is refused here. Whether any other field is an error
//! shows only in its type, so those are handed to the compiler as [`suspects`].

use proc_macro2::Span;

use crate::catalog::message::Message;
use crate::catalog::model::{Answer, Entry, Field, Variant};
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
    let leak = source_as_message(variant)
        .or_else(|| source_in_template(variant, has_own_display))
        .or_else(|| nested_in_outer_message(variant));
    if let Some((span, message)) = leak {
        variant.is_exposed = true;
        return errors.at(span, message);
    }
    let Some((span, cause)) = risky_display(variant) else { return };
    if !has_message_field(variant) {
        let remedy = "give clients a `message = \"...\"`, or add `expose` if you mean to send it";
        let name = &variant.name;
        errors.at(span, format!("`{name}` would send its `Display` to clients, {cause}; {remedy}"));
        variant.is_exposed = true;
    } else if let Answer::Entry(entry) = &mut variant.answer {
        // The field is the message. Should it be an `Option` by another name, or a function that
        // returns one, `None` must not bring the `Display` back.
        entry.message = Message::ReasonPhrase;
    }
}

/// A field whose text reaches clients, which is a leak if its type is an error.
pub enum Suspect<'v, 'a> {
    /// As a placeholder, or as the whole message, of what may be a server error.
    InMessage(&'v Field<'a>),
    /// Through the enum's `message = display`, in a variant that nobody gave a status.
    InDisplay(&'v Field<'a>),
}

pub fn suspects<'v, 'a>(variant: &'v Variant<'a>) -> Vec<Suspect<'v, 'a>> {
    if variant.is_exposed || variant.fields.is_empty() {
        return Vec::new();
    }
    let may_fail = may_be_server_error(variant);
    let shows_all = variant.entry().is_some_and(|entry| {
        inherits_status_and_display(entry) && entry.message.calls_display().is_some()
    }) && !has_message_field(variant);
    let suspect = |field: &'v Field<'a>| {
        let is_shown = || variant.message().is_some_and(|message| message.shows(field));
        let is_sent_anyway =
            field.detail.is_some() || field.header.is_some() || field.issues.is_some();
        let suspect = if may_fail && (field.message.is_some() || is_shown()) {
            Suspect::InMessage(field)
        } else if shows_all {
            Suspect::InDisplay(field)
        } else {
            return None;
        };
        (!is_sent_anyway && !types::is_text_or_number(field.ty)).then_some(suspect)
    };
    variant.fields.iter().filter_map(suspect).collect()
}

fn has_status_field(variant: &Variant<'_>) -> bool {
    variant.has_value(|field| field.status.is_some())
}

fn has_message_field(variant: &Variant<'_>) -> bool {
    variant.has_value(|field| {
        field.message.is_some()
            && (field.function.is_some() || types::argument_of("Option", field.ty).is_none())
    })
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

fn inherits_status_and_display(entry: &Entry<'_>) -> bool {
    entry.inherits_status && matches!(entry.message, Message::Display { is_inherited: true, .. })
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
    let message = variant.message()?;
    let template = message.template().filter(|_| may_be_server_error(variant))?;
    let nested = variant.nested().map(|nested| nested.index);
    // Released programs have messages that name a source of snafu's.
    let counts = |field: &Field<'_>| match field.source_of {
        _ if Some(field.index) == nested => false,
        Some(OtherDerive::Snafu) if field.source.is_none() => has_own_display || nested.is_some(),
        _ => field.is_source(),
    };
    let field = variant.fields.iter().find(|field| counts(field) && message.shows(field))?;
    let message = format!(
        "`{{{}}}` would send the source of a server error to clients; \
         remove it from the `message`, as the error layer logs the source, or add `expose`",
        field.name,
    );
    Some((template.span, message))
}

fn nested_in_outer_message(variant: &Variant<'_>) -> Option<(Span, String)> {
    let (nested, message) = (variant.nested()?, variant.outer_message.as_ref()?);
    let (span, what) = match message {
        Message::Display { span, .. } => (*span, format!("the `Display` of `{}`", variant.name)),
        Message::Template(template) if message.shows(nested) => {
            (template.span, format!("`{{{}}}`", nested.name))
        }
        Message::Template(_) | Message::ReasonPhrase => return None,
    };
    let message = format!(
        "{what} can hold the nested error's internal text, and would be sent to clients; \
         add `expose` to send it, or remove `message` to send the nested error's own"
    );
    Some((span, message))
}

/// Why the variant's `Display` may hold what no client should read.
fn risky_display(variant: &Variant<'_>) -> Option<(Span, &'static str)> {
    let entry = variant.entry()?;
    let Message::Display { span, is_inherited, .. } = entry.message else { return None };
    let cause = if entry.status? >= 500 {
        "and it is a server error"
    } else if has_status_field(variant) {
        "and its `status` field can make it a server error"
    } else if inherits_status_and_display(entry) && has_source(variant) {
        "and it has a source but no `status` of its own, so it may be an internal failure"
    } else {
        return None;
    };
    Some((if is_inherited { variant.ident.span() } else { span }, cause))
}
