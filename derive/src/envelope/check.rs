//! The rule that an object never has one key twice, nor a response one header.

use std::collections::HashSet;

use super::model::{Envelope, Head, Member};
use crate::diagnostics::Errors;

pub fn envelope(envelope: &Envelope, errors: &mut Errors) {
    headers_are_distinct(&envelope.head, errors);
    for members in envelope.root.objects() {
        keys_are_distinct(members, errors);
        spreads_are_distinct(members, errors);
    }
}

fn headers_are_distinct(head: &Head, errors: &mut Errors) {
    let mut seen = HashSet::new();
    for (name, _) in &head.headers {
        if !seen.insert(name.text.to_ascii_lowercase()) {
            let remedy = "remove one, or join their values with `else`";
            errors.at(name.span, format!("the header {:?} is given twice; {remedy}", name.text));
        }
    }
}

fn keys_are_distinct(members: &[Member], errors: &mut Errors) {
    let mut seen = HashSet::new();
    for key in members.iter().flat_map(Member::keys).filter(|key| !seen.insert(&key.text)) {
        let message = format!("this object has the key {:?} twice; rename or remove one", key.text);
        errors.at(key.span, message);
    }
}

fn spreads_are_distinct(members: &[Member], errors: &mut Errors) {
    let mut seen = HashSet::new();
    for member in members {
        let (span, what) = match member {
            Member::Details { span, .. } => (span, "the details"),
            Member::ByField { span, .. } => (span, "the issues by field"),
            Member::Keyed { .. } | Member::FirstIssue(_) => continue,
        };
        if !seen.insert(what) {
            errors.at(*span, format!("this object has {what} twice; remove one spread"));
        }
    }
}
