//! The rules for an entry that is sent without a value of its variant: the target of a `same_as`,
//! and a `fallback`.

use std::collections::{HashMap, HashSet};

use crate::catalog::attr::At;
use crate::catalog::model::{Answer, Catalog, Message, Variant};
use crate::diagnostics::{self, Errors};

pub(super) fn messages_need_no_value(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    let targets = catalog.variants.iter().filter_map(|variant| match &variant.answer {
        Answer::SameAs(target) => Some(target.value.clone()),
        _ => None,
    });
    let targets: HashSet<_> = targets.collect();
    for Variant { ident, name, answer, .. } in &mut catalog.variants {
        let Answer::Entry(entry) = answer else { continue };
        let is_fallback = entry.attrs.fallback.is_some();
        if is_fallback && let Some(message) = entry.template() {
            let mistake = "a `fallback` is sent without a value to fill placeholders; \
                           make the message constant, or move `fallback` to another variant";
            errors.at(message.span, mistake);
        } else if entry.calls_display().is_some() && (is_fallback || targets.contains(name)) {
            let role = if is_fallback { "a `fallback`" } else { "the target of a `same_as`" };
            let mistake = format!(
                "`{name}` is {role}, so it is sent without a value whose `Display` could be its \
                 message; give it a constant `message = \"...\"`"
            );
            errors.at(ident.span(), mistake);
            entry.message = Message::ReasonPhrase;
        }
    }
}

pub(super) fn targets_are_constant(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    if !catalog.variants.iter().any(|variant| matches!(variant.answer, Answer::SameAs(_))) {
        return;
    }
    let by_name: HashMap<_, _> =
        catalog.variants.iter().map(|variant| (variant.name.as_str(), variant)).collect();
    let mut mistaken = Vec::new();
    for (position, variant) in catalog.variants.iter().enumerate() {
        let Answer::SameAs(At { value: name, span }) = &variant.answer else { continue };
        let mistake = match by_name.get(name.as_str()) {
            None => Some(missing_target(catalog, name)),
            Some(target) if matches!(target.answer, Answer::Mistaken) => None,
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
        catalog.variants[position].answer = Answer::Mistaken;
    }
}

fn has_public_fields(variant: &Variant<'_>) -> bool {
    variant.entry().is_some_and(|entry| entry.template().is_some())
        || variant.public_fields().next().is_some()
}

fn missing_target(catalog: &Catalog<'_>, name: &str) -> String {
    let names: Vec<_> = catalog.entries().map(|(variant, _)| variant.name.as_str()).collect();
    let remedy = match diagnostics::nearest(name, &names) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => "name one of its variants that has a `status`".to_owned(),
    };
    format!("`{}` has no variant `{name}`; {remedy}", catalog.ident)
}
