//! The changes that a comparison has found so far.

use std::collections::BTreeMap;
use std::fmt;

use crate::generate::export::manifest::document::Document;

/// One difference between two manifests. Its `Display` is a sentence that says what to do.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Change {
    is_breaking: bool,
    code: Option<String>,
    sentence: String,
}

impl Change {
    /// Whether a client that was written for the older manifest may now misbehave.
    pub const fn is_breaking(&self) -> bool {
        self.is_breaking
    }

    /// The code that it concerns, by its older name; `None` for a change to the envelope.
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

    /// Whether both manifests record what format 1 had no member for, though a catalog of its
    /// time could have it.
    pub(super) const fn has_format_2(&self) -> bool {
        self.old.format >= 2 && self.new.format >= 2
    }

    pub(super) fn breaking(&mut self, fact: String, remedy: &str) {
        self.push(true, &fact, remedy);
    }

    pub(super) fn compatible(&mut self, fact: String, advice: &str) {
        self.push(false, &fact, advice);
    }

    pub(super) fn added(&mut self, fact: String) {
        self.compatible(fact, "update the manifest, so that it is guarded too");
    }

    fn push(&mut self, is_breaking: bool, fact: &str, advice: &str) {
        let (code, sentence) = (self.code.map(str::to_owned), format!("{fact}; {advice}."));
        self.changes.push(Change { is_breaking, code, sentence });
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
