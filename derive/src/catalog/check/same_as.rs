//! The rules for an entry that is sent without a value of its variant: the target of a `same_as`,
//! and a `fallback`.

use std::collections::{HashMap, HashSet};

use crate::catalog::attr::At;
use crate::catalog::message::Message;
use crate::catalog::model::{Answer, Catalog, Variant};
use crate::diagnostics::{self, Errors};

pub(super) fn messages_need_no_value(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    let targets = catalog.variants.iter().filter_map(|variant| match &variant.answer {
        Answer::SameAs { target, .. } => Some(target.value.clone()),
        _ => None,
    });
    let targets: HashSet<_> = targets.collect();
    for Variant { ident, name, answer, .. } in &mut catalog.variants {
        let Answer::Entry(entry) = answer else { continue };
        let is_fallback = entry.attrs.fallback.is_some();
        if is_fallback && let Some(message) = entry.message.template() {
            let mistake = "a `fallback` is sent without a value to fill placeholders; \
                           make the message constant, or move `fallback` to another variant";
            errors.at(message.span, mistake);
        } else if entry.message.calls_display().is_some() && (is_fallback || targets.contains(name))
        {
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
    let is_alias = |variant: &Variant<'_>| matches!(variant.answer, Answer::SameAs { .. });
    if catalog.default_target.is_none() && !catalog.variants.iter().any(is_alias) {
        return;
    }
    let by_name: HashMap<_, _> =
        catalog.variants.iter().map(|variant| (variant.name.as_str(), variant)).collect();
    // `alias` is `None` for the enum's key, which is reported once for all that inherit it.
    let mut is_valid = |At { value: name, span }: &At<String>, alias: Option<&str>| {
        let mistake = match by_name.get(name.as_str()) {
            None => missing_target(catalog, name),
            Some(target) if matches!(target.answer, Answer::Mistaken) => return false,
            Some(target) => match unfit_target(target, alias) {
                Some(mistake) => mistake,
                None => return true,
            },
        };
        errors.at(*span, mistake);
        false
    };
    let is_default_valid = catalog.default_target.as_ref().is_some_and(|it| is_valid(it, None));
    let is_mistaken = |variant: &Variant<'_>| match &variant.answer {
        Answer::SameAs { is_inherited: true, .. } => !is_default_valid,
        Answer::SameAs { target, .. } => !is_valid(target, Some(&variant.name)),
        _ => false,
    };
    let mistaken: Vec<_> = catalog.variants.iter().map(is_mistaken).collect();
    for (variant, _) in catalog.variants.iter_mut().zip(mistaken).filter(|(_, is_so)| *is_so) {
        variant.answer = Answer::Mistaken;
    }
}

fn unfit_target(target: &Variant<'_>, alias: Option<&str>) -> Option<String> {
    let name = &target.name;
    let Some(entry) = target.entry() else {
        return Some(format!(
            "`{name}` has no response of its own to repeat; name a variant that has a `status`"
        ));
    };
    let sends_fields = entry.message.template().is_some() || target.has_public_values();
    match alias {
        Some(alias) if sends_fields => Some(format!(
            "`{name}` sends fields to clients, which `{alias}` cannot fill; \
             name a variant without public fields, or give this one its own `status`"
        )),
        None if sends_fields => Some(format!(
            "`{name}` sends fields to clients, which the other variants cannot fill; \
             name a variant without public fields"
        )),
        None if entry.inherits_status && !entry.attrs.written.has_unreadable => Some(format!(
            "`{name}` needs a status of its own to be the enum's `same_as`; \
             put `#[api_error(status = 500)]` on it"
        )),
        _ => None,
    }
}

fn missing_target(catalog: &Catalog<'_>, name: &str) -> String {
    let names: Vec<_> = catalog.entries().map(|(variant, _)| variant.name.as_str()).collect();
    let remedy = match diagnostics::nearest(name, &names) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => "name one of its variants that has a `status`".to_owned(),
    };
    format!("`{}` has no variant `{name}`; {remedy}", catalog.ident)
}
