//! The changes that a comparison has found so far.

use std::collections::BTreeMap;
use std::fmt;

use super::phrase::Phrase;
use crate::generate::export::manifest::document::Document;
use crate::text::markdown::write;

/// One difference between two manifests. Its `Display` is a sentence that says what to do.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Change {
    pub(super) category: Category,
    code: Option<String>,
    sentence: String,
    /// The item in release notes, as markdown.
    pub(super) note: String,
}

/// The sections of release notes, in their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Category {
    Breaking,
    NewCode,
    DeprecatedCode,
    RetiredCode,
    Other,
}

/// The advice for most compatible changes.
pub(super) const UPDATE_MANIFEST: &str = "update the manifest, so that it is guarded too";

impl Change {
    /// Whether a client that was written for the older manifest may now misbehave.
    pub const fn is_breaking(&self) -> bool {
        matches!(self.category, Category::Breaking)
    }

    /// The code that changed, or `None` for a change to the envelope. For a renamed code, it is the
    /// old name.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}

pub(super) struct Log<'a> {
    pub(super) old: &'a Document,
    pub(super) new: &'a Document,
    pub(super) changes: Vec<Change>,
    /// The code that the next changes concern.
    pub(super) code: Option<&'a str>,
}

impl<'a> Log<'a> {
    pub(super) const fn new(old: &'a Document, new: &'a Document) -> Self {
        Self { old, new, changes: Vec::new(), code: None }
    }

    /// Format 1 does not record everything, so a fact that is missing there proves nothing.
    pub(super) const fn has_format_2(&self) -> bool {
        self.old.format >= 2 && self.new.format >= 2
    }

    pub(super) fn breaking(&mut self, fact: Phrase, remedy: &str) {
        self.push(Category::Breaking, fact, remedy);
    }

    pub(super) fn compatible(&mut self, fact: Phrase) {
        self.push(Category::Other, fact, UPDATE_MANIFEST);
    }

    pub(super) fn push(&mut self, category: Category, fact: Phrase, advice: &str) {
        self.changes.push(Change {
            category,
            code: self.code.map(str::to_owned),
            sentence: format!("{}; {advice}.", fact.for_maintainer),
            note: write::line(&fact.for_users.then(".")),
        });
    }
}

/// Each key of either map, with its old and its new value.
pub(super) fn paired<'a, V>(
    old: &'a BTreeMap<String, V>,
    new: &'a BTreeMap<String, V>,
) -> impl Iterator<Item = (&'a str, Option<&'a V>, Option<&'a V>)> {
    let added = new.keys().filter(|key| !old.contains_key(*key));
    old.keys().chain(added).map(|key| (key.as_str(), old.get(key), new.get(key)))
}
