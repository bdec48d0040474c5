//! Whether a client can tell from a response which variant was sent.

use super::is_same;
use super::sentence::Sentences;
use crate::model::catalog::{Catalog, Entry, Nested, Visited};
use crate::model::envelope::{Declaration, Slot};

#[track_caller]
#[rustfmt::skip]
pub const fn check_decodable(catalog: &Catalog) {
    let mut found = Sentences::NONE;
    if !sends_the_code(catalog.envelope, catalog) {
        found.add(&[
            "the envelope `", catalog.envelope.name(), "` does not send the code, so no variant of `",
            catalog.name, "` can be decoded; add the slot `code` to it, or remove `decode`",
        ]);
    }
    find_nameless(&mut found, catalog, catalog, &mut Visited::new());
    if !catalog.nested.is_empty() {
        find_twins(&mut found, catalog, catalog, &mut Visited::new());
    }
    found.report();
}

/// Finds the variants that their envelope leaves without a name of their own.
#[rustfmt::skip]
const fn find_nameless(found: &mut Sentences, catalog: &Catalog, root: &Catalog, visited: &mut Visited) {
    if !visited.insert(catalog) {
        return;
    }
    let mut entries = catalog.own;
    while let [entry, rest @ ..] = entries {
        let envelope = root.envelope_of(entry);
        if entry.has_own_envelope() && !sends_the_code(envelope, root) {
            found.add(&[
                "the envelope `", envelope.name(), "` does not send the code, so `", catalog.name,
                "::", entry.variant(), "` cannot be decoded; add the slot `code` to it, in the \
                body or in a header, or remove `decode`",
            ]);
        } else if entry.has_shared_code()
            && envelope.status_line().is_some()
            && !sends(envelope, Slot::Status)
            && !sends(envelope, Slot::StatusString)
        {
            found.add(&[
                "`", catalog.name, "::", entry.variant(), "` shares its code, and the envelope `",
                envelope.name(), "` does not send the status by which `decode` tells them apart; \
                add the slot `status` to it, or give the variant a code of its own",
            ]);
        }
        entries = rest;
    }
    let mut nested = catalog.nested;
    while let [Nested { catalog: inner, .. }, rest @ ..] = nested {
        find_nameless(found, inner, root, visited);
        nested = rest;
    }
}

const fn sends_the_code(envelope: &Declaration, catalog: &Catalog) -> bool {
    sends(envelope, Slot::Code) || catalog.links_to_each_code() && sends(envelope, Slot::DocsUrl)
}

const fn sends(envelope: &Declaration, slot: Slot) -> bool {
    let mut headers = envelope.headers();
    while let [(_, value), rest @ ..] = headers {
        if value.holds(slot) {
            return true;
        }
        headers = rest;
    }
    envelope.root().holds(slot)
}

/// Finds the entries of two enums that have one code and one status. The derive finds those of one.
#[rustfmt::skip]
const fn find_twins(found: &mut Sentences, catalog: &Catalog, root: &Catalog, visited: &mut Visited) {
    if !visited.insert(catalog) {
        return;
    }
    let mut entries = catalog.own;
    while let [entry, rest @ ..] = entries {
        if entry.has_shared_code()
            && let Some((owner, first)) = first_like(entry, root, &mut Visited::new())
            && owner.id != catalog.id
        {
            let ([a, b, c, d], [e, f, g, h]) = (owner.qualifier(catalog), catalog.qualifier(owner));
            found.add(&[
                "`", a, b, c, d, first.variant(), "` and `", e, f, g, h,
                entry.variant(), "` have the same code and status, so `decode` cannot tell them \
                apart; give one another `code` or `status`",
            ]);
        }
        entries = rest;
    }
    let mut nested = catalog.nested;
    while let [Nested { catalog: inner, .. }, rest @ ..] = nested {
        find_twins(found, inner, root, visited);
        nested = rest;
    }
}

const fn first_like<'a>(
    wanted: &Entry,
    catalog: &'a Catalog,
    visited: &mut Visited,
) -> Option<(&'a Catalog, &'a Entry)> {
    if !visited.insert(catalog) {
        return None;
    }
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
        if let Some(first) = first_like(wanted, inner, visited) {
            return Some(first);
        }
        nested = rest;
    }
    None
}
