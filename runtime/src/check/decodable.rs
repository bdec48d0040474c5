//! Whether a client can tell from a response which variant was sent.

use super::is_same;
use super::sentence::Sentences;
use crate::catalog::{Catalog, Entry, Nested};
use crate::envelope::{Member, Slot, Value};

#[track_caller]
#[rustfmt::skip]
pub const fn check_decodable(catalog: &Catalog) {
    let mut found = Sentences::NONE;
    if !names_the_code(catalog.envelope.root(), catalog) {
        found.add(&[
            "the envelope `", catalog.envelope.name(), "` does not send the code, so no variant of `",
            catalog.name, "` can be decoded; add the slot `code` to it, or remove `decode`",
        ]);
    }
    if !catalog.nested.is_empty() {
        find_twins(&mut found, catalog, catalog);
    }
    found.report();
}

const fn names_the_code(value: Value, catalog: &Catalog) -> bool {
    match value {
        Value::Slot(Slot::Code) => return true,
        Value::Slot(Slot::DocsUrl) => return catalog.links_to_each_code(),
        Value::Object(mut members) => {
            while let [member, rest @ ..] = members {
                if let Member::Required(_, value) | Member::Optional(_, value) = *member
                    && names_the_code(value, catalog)
                {
                    return true;
                }
                members = rest;
            }
        }
        Value::Array(mut items) => {
            while let [item, rest @ ..] = items {
                if names_the_code(*item, catalog) {
                    return true;
                }
                items = rest;
            }
        }
        _ => {}
    }
    false
}

/// Finds the entries of two enums that have one code and one status. The derive finds those of one.
#[rustfmt::skip]
const fn find_twins(found: &mut Sentences, catalog: &Catalog, root: &Catalog) {
    let mut entries = catalog.own;
    while let [entry, rest @ ..] = entries {
        if entry.has_shared_code()
            && let Some((owner, first)) = first_like(entry, root)
            && owner.id != catalog.id
        {
            found.add(&[
                "`", owner.name, "::", first.variant(), "` and `", catalog.name, "::",
                entry.variant(), "` have the same code and status, so `decode` cannot tell them \
                apart; give one another `code` or `status`",
            ]);
        }
        entries = rest;
    }
    let mut nested = catalog.nested;
    while let [Nested { catalog: inner, .. }, rest @ ..] = nested {
        find_twins(found, inner, root);
        nested = rest;
    }
}

const fn first_like<'a>(wanted: &Entry, catalog: &'a Catalog) -> Option<(&'a Catalog, &'a Entry)> {
    let mut entries = catalog.own;
    while let [entry, rest @ ..] = entries {
        if entry.code_hash == wanted.code_hash
            && entry.status().as_u16() == wanted.status().as_u16()
            && is_same(entry.code(), wanted.code())
        {
            return Some((catalog, entry));
        }
        entries = rest;
    }
    let mut nested = catalog.nested;
    while let [Nested { catalog: inner, .. }, rest @ ..] = nested {
        if let Some(first) = first_like(wanted, inner) {
            return Some(first);
        }
        nested = rest;
    }
    None
}
