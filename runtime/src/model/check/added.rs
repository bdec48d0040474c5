//! Whether what the fields beside a `kind` add fits each error of that kind.

use super::is_same;
use super::places::{find_detail_place, find_issues_place, takes_detail};
use super::sentence::Sentences;
use crate::model::catalog::{Catalog, Entry, Nested, Visited};
use crate::model::envelope::Declaration;

#[track_caller]
pub const fn check_added_detail(catalog: &Catalog, route: usize, key: &'static str) {
    check(catalog, route, Addition::Detail(key));
}

#[track_caller]
pub const fn check_added_issues(catalog: &Catalog, route: usize) {
    check(catalog, route, Addition::Issues);
}

#[track_caller]
const fn check(catalog: &Catalog, route: usize, addition: Addition) {
    let mut found = Sentences::NONE;
    let route = &catalog.nested[route];
    find(&mut found, catalog, route, addition, Checks::KeysAndPlaces);
    found.report();
}

/// Finds the first mistake in all that `route` adds, when it is sent through `outermost`.
pub(super) const fn find_in_additions(
    found: &mut Sentences,
    outermost: &Catalog,
    route: &Nested,
    checks: Checks,
) {
    let Some(added) = route.added else { return };
    let mut details = added.details();
    while let [detail, rest @ ..] = details {
        find(found, outermost, route, Addition::Detail(detail.key()), checks);
        details = rest;
    }
    if added.has_issues() {
        find(found, outermost, route, Addition::Issues, checks);
    }
}

const fn find(
    found: &mut Sentences,
    outermost: &Catalog,
    route: &Nested,
    addition: Addition,
    checks: Checks,
) {
    let Some(added) = route.added else { return };
    let visited = &mut Visited::new();
    Fit { found, visited, outermost, added, addition, checks }.tree(route.catalog, false);
}

#[derive(Clone, Copy)]
pub(super) enum Checks {
    KeysAndPlaces,
    /// For a catalog further out. Keys clash in any envelope, so they have been reported.
    Places,
}

#[derive(Clone, Copy)]
enum Addition {
    Detail(&'static str),
    Issues,
}

/// One addition, held against each entry until there is a mistake.
struct Fit<'a> {
    found: &'a mut Sentences,
    visited: &'a mut Visited,
    outermost: &'a Catalog,
    added: &'static Entry,
    addition: Addition,
    checks: Checks,
}

impl Fit<'_> {
    const fn tree(&mut self, kind: &Catalog, gains_issues: bool) {
        if !self.visited.insert_with(kind, gains_issues) {
            return;
        }
        let mut entries = kind.own;
        while let [entry, rest @ ..] = entries
            && self.found.is_empty()
        {
            self.key_is_free(kind, entry);
            self.has_place(self.outermost.envelope_of(entry), entry, gains_issues);
            entries = rest;
        }
        let mut nested = kind.nested;
        while let [Nested { catalog: inner, added, .. }, rest @ ..] = nested
            && self.found.is_empty()
        {
            if let Some(added) = added {
                self.key_is_free(kind, added);
            }
            self.tree(inner, gains_issues || matches!(added, Some(added) if added.has_issues()));
            nested = rest;
        }
    }

    #[rustfmt::skip]
    const fn key_is_free(&mut self, owner: &Catalog, entry: &Entry) {
        let (Addition::Detail(key), Checks::KeysAndPlaces) = (self.addition, self.checks) else { return };
        let mut details = entry.details();
        while let [detail, rest @ ..] = details {
            if is_same(detail.key(), key) {
                let [_, _, name, separator] = owner.qualifier(owner);
                self.found.add(&[
                    "`", self.added.variant(), "` adds the detail `", key, "`, which `", name,
                    separator, entry.variant(), "` has already; give one another key with \
                    `detail = \"...\"`",
                ]);
            }
            details = rest;
        }
    }

    const fn has_place(&mut self, envelope: &Declaration, entry: &Entry, gains_issues: bool) {
        let name = self.added.variant();
        match self.addition {
            _ if !self.found.is_empty() => {}
            // A variant that chose another body need not have what the others gain.
            Addition::Detail(key) if entry.envelope.is_some() && !takes_detail(envelope, key) => {}
            Addition::Detail(key) => {
                let has_issues = gains_issues || entry.has_issues() || self.added.has_issues();
                find_detail_place(self.found, envelope, name, key, has_issues);
            }
            Addition::Issues => {
                find_issues_place(self.found, envelope, name);
                // Beside issues, an envelope may have keys that the kind's details did not meet.
                let mut details = entry.details();
                while let [detail, rest @ ..] = details
                    && self.found.is_empty()
                    && !entry.has_issues()
                {
                    find_detail_place(self.found, envelope, entry.variant(), detail.key(), true);
                    details = rest;
                }
            }
        }
    }
}
