//! The rules for codes and fallbacks, across variants.

use std::collections::HashMap;
use std::collections::hash_map::Entry as Slot;

use proc_macro2::Span;

use crate::catalog::attr::{At, Fallback};
use crate::catalog::model::Catalog;
use crate::diagnostics::Errors;

pub(super) fn codes_are_distinct(catalog: &Catalog<'_>, errors: &mut Errors) {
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

pub(super) fn retired_codes_stay_unused(catalog: &Catalog<'_>, errors: &mut Errors) {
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

pub(super) fn fallbacks_are_distinct(catalog: &Catalog<'_>, errors: &mut Errors) {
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
