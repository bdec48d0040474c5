//! The entries that have one code and one status.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::describe::{EntryAnalysis, GroupAnalysis};
use crate::model::catalog::{Catalog, Entry};

/// A client cannot tell these entries apart, so they share a row and a section. There is at least one.
pub(super) struct Case<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) entries: Vec<&'static Entry>,
}

impl<'a> Case<'a> {
    /// The cases of some listed entries, each at the position of its first.
    pub(super) fn all(catalog: &'a Catalog, entries: &[&'static Entry]) -> Vec<Self> {
        let groups = grouped(entries.iter().copied(), |entry| (entry.code(), entry.status()));
        groups.into_iter().map(|entries| Self { catalog, entries }).collect()
    }

    pub(super) fn first(&self) -> &'static Entry {
        self.entries[0]
    }

    pub(super) fn analyses(&self) -> impl Iterator<Item = EntryAnalysis<'_>> {
        GroupAnalysis { catalog: self.catalog, entries: &self.entries }.each()
    }

    /// The note, if every entry is deprecated. Otherwise the code is still in full use.
    pub(super) fn deprecation(&self) -> Option<&'static str> {
        let is_deprecated = self.entries.iter().all(|entry| entry.deprecation().is_some());
        self.first().deprecation().filter(|_| is_deprecated)
    }

    /// Each doc comment once.
    pub(super) fn descriptions(&self) -> impl Iterator<Item = &'static str> {
        let all = self.entries.iter().map(|entry| entry.description()).filter(|it| !it.is_empty());
        distinct(all, |&text| text)
    }
}

/// Groups the items by their keys, in the order in which each key first appears.
pub(super) fn grouped<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    for item in items {
        let position = *positions.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(item);
    }
    groups
}

/// The first item with each key.
pub(super) fn distinct<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = T> {
    let mut seen = HashSet::new();
    items.into_iter().filter(move |item| seen.insert(key(item)))
}
