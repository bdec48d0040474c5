//! The rules across keys, fields and variants: a function each.

use std::collections::HashMap;
use std::collections::hash_map::Entry as Slot;

use proc_macro2::Span;
use quote::ToTokens;

use super::attr::{At, Fallback};
use super::model::{Catalog, Field, Kind, Variant};
use crate::diagnostics::{self, Errors};

pub fn catalog(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    display_has_one_author(catalog, errors);
    for variant in &mut catalog.variants {
        delegates_have_no_public_fields(variant, errors);
        issues_are_nothing_else(variant, errors);
        single_roles_have_one_field(variant, errors);
        from_is_the_only_field(variant, errors);
        detail_keys_are_distinct(variant, errors);
        server_errors_hide_their_source(variant, errors);
        fallback_needs_no_fields(variant, errors);
    }
    codes_are_distinct(catalog, errors);
    retired_codes_stay_unused(catalog, errors);
    fallbacks_are_distinct(catalog, errors);
    from_types_are_distinct(catalog, errors);
    same_as_targets_are_constant(catalog, errors);
}

fn display_has_one_author(catalog: &Catalog<'_>, errors: &mut Errors) {
    if let Some(At { value: true, span }) = catalog.attrs.display
        && catalog.uses_thiserror
    {
        errors.at(span, "thiserror's `#[error(..)]` writes `Display` already; remove `display`");
    }
}

fn delegates_have_no_public_fields(variant: &mut Variant<'_>, errors: &mut Errors) {
    let delegation = match variant.kind {
        Kind::SameAs(_) => "same_as",
        Kind::Transparent => "transparent",
        Kind::Entry(_) | Kind::Mistaken => return,
    };
    for field in &mut variant.fields {
        if let Some(At { value: key, span }) = field.public_key() {
            let message = format!(
                "a `{delegation}` variant sends no field of its own; \
                 remove `{key}`, or give the variant its own `status`"
            );
            errors.at(span, message);
            (field.detail, field.issues, field.retry_after, field.header) =
                (None, None, None, None);
        }
    }
}

fn issues_are_nothing_else(variant: &mut Variant<'_>, errors: &mut Errors) {
    for field in &mut variant.fields {
        let Some(span) = field.issues.take() else { continue };
        match field.public_key() {
            None => field.issues = Some(span),
            Some(At { value: other, .. }) => {
                errors.at(span, format!("`issues` cannot go with `{other}`; remove one of them"));
                (field.detail, field.retry_after, field.header) = (None, None, None);
            }
        }
    }
}

fn single_roles_have_one_field(variant: &mut Variant<'_>, errors: &mut Errors) {
    type Role = for<'a> fn(&'a mut Field<'_>) -> &'a mut Option<Span>;
    let roles: [(&str, Role); 3] = [
        ("issues", |field| &mut field.issues),
        ("retry_after", |field| &mut field.retry_after),
        ("source", |field| &mut field.source),
    ];
    for (key, role) in roles {
        let marks = variant.fields.iter_mut().map(role).filter(|mark| mark.is_some());
        for span in marks.skip(1).filter_map(Option::take) {
            errors.at(span, format!("only one field of a variant can be its `{key}`; remove one"));
        }
    }
}

fn from_is_the_only_field(variant: &mut Variant<'_>, errors: &mut Errors) {
    if variant.fields.len() > 1 {
        for span in variant.fields.iter().filter_map(|field| field.from) {
            let message = "`from` must be on a variant's only field, as nothing would fill the \
                           others; use `source` instead";
            errors.at(span, message);
        }
    }
}

fn detail_keys_are_distinct(variant: &mut Variant<'_>, errors: &mut Errors) {
    for later in 1..variant.fields.len() {
        let (earlier, [field, ..]) = variant.fields.split_at_mut(later) else { continue };
        let Some(key) = &field.detail else { continue };
        let has_key =
            |other: &&Field<'_>| other.detail.as_ref().is_some_and(|own| own.value == key.value);
        if let Some(other) = earlier.iter().find(has_key) {
            let message = format!(
                "the fields `{}` and `{}` both have the key `{}`; \
                 give one another with `detail = \"...\"`",
                other.name, field.name, key.value,
            );
            errors.at(key.span, message);
            field.detail = None;
        }
    }
}

fn server_errors_hide_their_source(variant: &Variant<'_>, errors: &mut Errors) {
    let Some(entry) = variant.entry().filter(|entry| entry.status >= Some(500)) else { return };
    let Some(message) = entry.template() else { return };
    for field in &variant.fields {
        let is_shown = message.value.placeholders.iter().any(|shown| shown.field == field.index);
        if is_shown && (field.source.is_some() || field.is_thiserror_source) {
            let mistake = format!(
                "`{{{}}}` would send the source of a server error to clients; \
                 remove it from the message, as the error layer logs the source",
                field.name,
            );
            errors.at(message.span, mistake);
        }
    }
}

fn fallback_needs_no_fields(variant: &Variant<'_>, errors: &mut Errors) {
    if let Some(entry) = variant.entry().filter(|entry| entry.attrs.fallback.is_some())
        && let Some(message) = entry.template()
    {
        let mistake = "a `fallback` is sent without a value to fill placeholders; \
                       make the message constant, or move `fallback` to another variant";
        errors.at(message.span, mistake);
    }
}

fn codes_are_distinct(catalog: &Catalog<'_>, errors: &mut Errors) {
    let mut users = HashMap::new();
    for (variant, entry) in catalog.entries() {
        let Some(code) = &entry.code else { continue };
        let is_shared = entry.attrs.shared_code;
        let user = (variant, code, is_shared);
        let first = users.entry(code.value.text.as_str()).or_insert(user);
        let (first_variant, first_code, first_is_shared) = *first;
        if std::ptr::eq(first_variant, variant) || is_shared && first_is_shared {
            continue;
        }
        let message = format!(
            "the code `{}` is used by both `{}` and `{}`; \
             give one another `code`, or mark both `shared_code`",
            code.value.text, first_variant.name, variant.name,
        );
        errors.at_both(code.span, &message, first_code.span, "first_use_of_this_code");
        // One variant that lacks the mark is one mistake, however many others have it.
        if is_shared {
            *first = user;
        }
    }
}

fn retired_codes_stay_unused(catalog: &Catalog<'_>, errors: &mut Errors) {
    let mut retired = HashMap::new();
    for At { value: code, span } in &catalog.attrs.retired {
        if retired.insert(code.text.as_str(), *span).is_some() {
            errors.at(*span, format!("the code `{}` is retired twice; remove one", code.text));
        }
    }
    for (variant, entry) in catalog.entries() {
        if let Some(code) = &entry.code
            && let Some(&span) = retired.get(code.value.text.as_str())
        {
            let message = format!(
                "the code `{}` is retired, and clients may still know its old meaning; \
                 give `{}` another `code`",
                code.value.text, variant.name,
            );
            errors.at_both(code.span, &message, span, "retirement_of_this_code");
        }
    }
}

fn fallbacks_are_distinct(catalog: &Catalog<'_>, errors: &mut Errors) {
    let mut claims: HashMap<String, (&str, Span)> = HashMap::new();
    for (variant, entry) in catalog.entries() {
        let (Some(At { value, span }), Some(status)) = (entry.attrs.fallback, entry.status) else {
            continue;
        };
        let name = variant.name.as_str();
        let statuses = match value {
            Fallback::Status => status.to_string(),
            Fallback::Class(class) if class == status / 100 => format!("{class}xx"),
            Fallback::Class(class) => {
                let message = format!(
                    "`{name}` has status {status}, so it cannot answer for {class}xx; \
                     change the status, or write \"{}xx\"",
                    status / 100,
                );
                errors.at(span, message);
                continue;
            }
        };
        match claims.entry(statuses) {
            Slot::Vacant(free) => _ = free.insert((name, span)),
            Slot::Occupied(taken) => {
                let (statuses, &(first, first_span)) = (taken.key(), taken.get());
                let message = format!(
                    "both `{first}` and `{name}` are the `fallback` for {statuses}; remove one"
                );
                errors.at_both(span, &message, first_span, "first_fallback");
            }
        }
    }
}

fn from_types_are_distinct(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    let mut converters = HashMap::new();
    for Variant { name, fields, .. } in &mut catalog.variants {
        for field in fields.iter_mut().filter(|field| field.from.is_some()) {
            let first = converters.entry(field.ty.to_token_stream().to_string()).or_insert(&*name);
            if let Some(span) = field.from.take_if(|_| *first != name) {
                let message =
                    format!("`{first}` is made `from` this type too; use `source` on one");
                errors.at(span, message);
            }
        }
    }
}

fn same_as_targets_are_constant(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    if !catalog.variants.iter().any(|variant| matches!(variant.kind, Kind::SameAs(_))) {
        return;
    }
    let by_name: HashMap<_, _> =
        catalog.variants.iter().map(|variant| (variant.name.as_str(), variant)).collect();
    let mut mistaken = Vec::new();
    for (position, variant) in catalog.variants.iter().enumerate() {
        let Kind::SameAs(At { value: name, span }) = &variant.kind else { continue };
        let mistake = match by_name.get(name.as_str()) {
            None => Some(missing_target(catalog, name)),
            Some(target) if matches!(target.kind, Kind::Mistaken) => None,
            Some(target) if target.entry().is_none() => Some(format!(
                "`{name}` has no response of its own to repeat; name a variant that has a `status`"
            )),
            Some(target) if has_public_fields(target) => Some(format!(
                "`{name}` sends fields to clients, which `{}` cannot fill; \
                 name a variant without public fields, or give this one its own `status`",
                variant.name,
            )),
            Some(_) => continue,
        };
        if let Some(mistake) = mistake {
            errors.at(*span, mistake);
        }
        mistaken.push(position);
    }
    for position in mistaken {
        catalog.variants[position].kind = Kind::Mistaken;
    }
}

fn has_public_fields(variant: &Variant<'_>) -> bool {
    variant.entry().is_some_and(|entry| entry.template().is_some())
        || variant.fields.iter().any(|field| field.public_key().is_some())
}

fn missing_target(catalog: &Catalog<'_>, name: &str) -> String {
    let names: Vec<_> = catalog.entries().map(|(variant, _)| variant.name.as_str()).collect();
    let remedy = match diagnostics::nearest(name, &names) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => "name one of its variants that has a `status`".to_owned(),
    };
    format!("`{}` has no variant `{name}`; {remedy}", catalog.ident)
}
