//! Whether an envelope has a place for a variant's details and issues.

use super::is_same;
use super::sentence::Sentences;
use crate::model::envelope::Declaration;

#[track_caller]
pub const fn check_detail(envelope: &Declaration, variant: &str, key: &str, has_issues: bool) {
    let mut found = Sentences::NONE;
    find_detail_place(&mut found, envelope, variant, key, has_issues);
    found.report();
}

#[track_caller]
pub const fn check_issues(envelope: &Declaration, variant: &str) {
    let mut found = Sentences::NONE;
    find_issues_place(&mut found, envelope, variant);
    found.report();
}

#[rustfmt::skip]
pub(super) const fn find_detail_place(
    found: &mut Sentences,
    envelope: &Declaration,
    variant: &str,
    key: &str,
    has_issues: bool,
) {
    let places = &envelope.places;
    if contains(places.named_details, key) {
        return;
    }
    if envelope.is_plain_text() {
        found.add(&[
            "the envelope `", envelope.name(), "` sends only the message, and has no place for the \
             detail `", key, "` of `", variant, "`; remove `detail` from the field, or give the \
             variant another `envelope`",
        ]);
    } else if !places.has_details && !places.named_details.is_empty() {
        found.add(&[
            "the envelope `", envelope.name(), "` has no place for the detail `", key, "` of `",
            variant, "`; add `detail(\"", key, "\")` or `..details` to the envelope, or remove \
             `detail` from the field",
        ]);
    } else if !places.has_details {
        found.add(&[
            "the envelope `", envelope.name(), "` has no place for the detail `", key, "` of `",
            variant, "`; add `..details` to the envelope, or remove `detail` from the field",
        ]);
    } else if contains(places.beside_details, key)
        || has_issues && contains(places.beside_details_with_issues, key)
    {
        found.add(&[
            "the detail `", key, "` of `", variant, "` clashes with a key of the envelope `",
            envelope.name(), "`; give it another with `detail = \"...\"`",
        ]);
    }
}

#[rustfmt::skip]
pub(super) const fn find_issues_place(found: &mut Sentences, envelope: &Declaration, variant: &str) {
    if envelope.is_plain_text() {
        found.add(&[
            "the envelope `", envelope.name(), "` sends only the message, and has no place for the \
             issues of `", variant, "`; remove `issues` from the field, or give the variant \
             another `envelope`",
        ]);
    } else if !envelope.places.has_issues {
        found.add(&[
            "the envelope `", envelope.name(), "` has no place for the issues of `", variant,
            "`; add `issues { .. }`, `..first_issue { .. }` or `..messages_by_field(..)` to the \
             envelope, or remove `issues` from the field",
        ]);
    }
}

pub(super) const fn takes_detail(envelope: &Declaration, key: &str) -> bool {
    envelope.places.has_details || contains(envelope.places.named_details, key)
}

const fn contains(mut keys: &[&str], wanted: &str) -> bool {
    while let [key, rest @ ..] = keys {
        if is_same(key, wanted) {
            return true;
        }
        keys = rest;
    }
    false
}
