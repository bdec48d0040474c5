//! The rule that an object never has one key twice.

use std::collections::HashSet;

use super::model::{Member, Value};
use crate::diagnostics::Errors;

pub fn value(root: &Value, errors: &mut Errors) {
    root.visit_objects(&mut |members| {
        keys_are_distinct(members, errors);
        spreads_are_distinct(members, errors);
    });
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
            Member::Details(span) => (span, "the details"),
            Member::ByField { span, .. } => (span, "the issues by field"),
            Member::Keyed { .. } | Member::FirstIssue(_) => continue,
        };
        if !seen.insert(what) {
            errors.at(*span, format!("this object has {what} twice; remove one spread"));
        }
    }
}
