//! The words of a declaration, and what to say of one that is out of place.

use crate::diagnostics;
use crate::envelope::model::{ISSUE_SLOTS, SLOTS};

pub const SPREADS: &[&str] =
    &["details", "details_as_text", "first_issue", "messages_by_field", "message_by_field"];

/// The facts about an error that take an argument.
const NAMED: &[&str] = &["tag", "detail"];

pub fn find(slots: &[&'static str], word: &str) -> Option<&'static str> {
    slots.iter().copied().find(|slot| *slot == word)
}

pub fn unknown_outside_an_issue(word: &str) -> String {
    if ISSUE_SLOTS.contains(&word) {
        format!(
            "`{word}` is a slot of an issue; use it in `issues {{ .. }}` or `..first_issue {{ .. }}`"
        )
    } else if SPREADS.contains(&word) {
        format!(
            "`{word}` gives members, not a value; spread it into an object, as in `{{ ..{word} }}`"
        )
    } else {
        diagnostics::unknown("slot", word, &[SLOTS, NAMED, &["issues"]].concat())
    }
}

pub fn unknown_in_an_issue(word: &str) -> String {
    if SLOTS.contains(&word) || NAMED.contains(&word) {
        format!("`{word}` is a slot of the error; inside an issue, write `error.{word}`")
    } else {
        diagnostics::unknown("issue slot", word, ISSUE_SLOTS)
    }
}

pub fn unknown_after_error(word: &str) -> String {
    diagnostics::unknown("slot of the error", word, &[SLOTS, NAMED].concat())
}
