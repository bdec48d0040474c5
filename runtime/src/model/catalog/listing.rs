//! The entries as clients meet them: with what the fields beside a `kind` add on their routes.

use std::collections::{BTreeMap, HashMap};
use std::ptr;
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

use super::definition::Catalog;
use super::entry::{Entry, OwnEnvelope};
use crate::model::detail::Detail;
use crate::model::values::wait::WaitForm;

/// All routes from a catalog to one entry. There can be too many to list, so this sums them up.
#[derive(Clone)]
struct Routes {
    entry: &'static Entry,
    /// What any route adds, each once: the first route's from the inside out, and then the others'.
    added: Vec<&'static Entry>,
    /// How many of those the first route has.
    first_len: usize,
    /// The keys of the details that every route adds.
    common_keys: Vec<&'static str>,
    all_add_a_wait: bool,
}

/// By the address of the entry.
type RoutesByEntry = HashMap<usize, Routes>;

/// By the address of an entry that gains something, that entry with its additions.
type Merged = HashMap<usize, Entry>;

impl Catalog {
    /// As [`entries`](Self::entries), with all that their routes add. Docs and contracts list these.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &'static Entry> + use<> {
        let merged = self.merged();
        self.entries().map(move |entry| listing(merged, entry))
    }

    /// One entry as [`listed`](Self::listed) gives it.
    #[cfg(feature = "export")]
    pub(crate) fn listing(&self, entry: &'static Entry) -> &'static Entry {
        listing(self.merged(), entry)
    }

    /// Each code once, with the listed entries that have it.
    pub(crate) fn entries_by_code(&self) -> Vec<(&'static str, Vec<&'static Entry>)> {
        let (mut groups, mut positions) = (Vec::new(), HashMap::new());
        for entry in self.listed() {
            let position = *positions.entry(entry.code()).or_insert_with(|| {
                groups.push((entry.code(), Vec::new()));
                groups.len() - 1
            });
            groups[position].1.push(entry);
        }
        groups
    }

    /// Made once for each catalog and then kept, so that listed entries are `'static` too.
    fn merged(&self) -> Option<&'static Merged> {
        static KEPT: Mutex<BTreeMap<[usize; 3], &Merged>> = Mutex::new(BTreeMap::new());
        self.varies_by_route.then(|| {
            let key = [self.nested.as_ptr().addr(), self.own.as_ptr().addr(), self.nested.len()];
            let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
            *kept.entry(key).or_insert_with(|| Box::leak(Box::new(self.merge())))
        })
    }

    fn merge(&self) -> Merged {
        let routes = self.routes(&mut HashMap::new());
        let gaining = routes.iter().filter(|(_, routes)| !routes.added.is_empty());
        gaining.map(|(&key, routes)| (key, merge(routes))).collect()
    }

    /// `known` has the result for each catalog that was visited, by its `tree_id`.
    fn routes(&self, known: &mut HashMap<u64, Rc<RoutesByEntry>>) -> Rc<RoutesByEntry> {
        if let Some(routes) = known.get(&self.tree_id) {
            return Rc::clone(routes);
        }
        let mut all: RoutesByEntry =
            self.own.iter().map(|entry| (address(entry), Routes::direct(entry))).collect();
        for nested in self.nested {
            for (&key, inner) in nested.catalog.routes(known).iter() {
                let routes = inner.through(nested.added.as_slice());
                all.entry(key).and_modify(|earlier| earlier.join(&routes)).or_insert(routes);
            }
        }
        if !self.loops.is_empty() {
            all.values_mut().for_each(|routes| routes.join(&routes.through(self.loops)));
        }
        Rc::clone(known.entry(self.tree_id).or_insert(Rc::new(all)))
    }
}

impl Routes {
    fn direct(entry: &'static Entry) -> Self {
        Self {
            entry,
            added: Vec::new(),
            first_len: 0,
            common_keys: Vec::new(),
            all_add_a_wait: false,
        }
    }

    /// The same routes, each led through variants that add `outer`.
    fn through(&self, outer: &[&'static Entry]) -> Self {
        let mut routes = self.clone();
        routes.added.splice(self.first_len..self.first_len, outer.iter().copied());
        routes.first_len += outer.len();
        routes.common_keys.extend(outer.iter().flat_map(|added| added.details()).map(Detail::key));
        routes.all_add_a_wait |= outer.iter().any(|added| has_sure_wait(added));
        routes
    }

    /// Adds later routes to the same entry.
    fn join(&mut self, later: &Self) {
        for &added in &later.added {
            if !self.added.iter().any(|&known| ptr::eq(known, added)) {
                self.added.push(added);
            }
        }
        self.common_keys.retain(|key| later.common_keys.contains(key));
        self.all_add_a_wait &= later.all_add_a_wait;
    }
}

fn has_sure_wait(part: &Entry) -> bool {
    part.wait_field.is_some_and(|form| !form.may_be_absent)
}

fn address(entry: &Entry) -> usize {
    ptr::from_ref(entry).addr()
}

fn listing(merged: Option<&'static Merged>, entry: &'static Entry) -> &'static Entry {
    merged.and_then(|merged| merged.get(&address(entry))).unwrap_or(entry)
}

fn merge(routes: &Routes) -> Entry {
    let entry = routes.entry;
    let added = || routes.added.iter().copied();
    let all = || [entry].into_iter().chain(added());

    let mut constants = entry.constants.clone();
    let mut gained = added_details(routes);
    if let Some(OwnEnvelope(own)) = entry.envelope {
        gained.retain(|it| own.places.has_details || own.named_details().contains(&it.key()));
    }
    constants.details = [entry.details(), &gained].concat().leak();
    let mut headers = constants.header_fields.to_vec();
    for name in added().flat_map(|added| added.constants.header_fields) {
        if !headers.contains(name) {
            headers.push(name);
        }
    }
    constants.header_fields = headers.leak();
    constants.has_marked_fields = all().any(|part| part.constants.has_marked_fields);

    let always_waits = has_sure_wait(entry) || routes.all_add_a_wait;
    let wait_field = all().any(|part| part.wait_field.is_some()).then(|| WaitForm {
        may_be_absent: !always_waits,
        may_be_date: all().any(Entry::retry_after_may_be_date),
    });
    Entry {
        constants,
        wait_field,
        has_issues: all().any(Entry::has_issues),
        status_varies: all().any(Entry::status_varies),
        message_varies: all().any(Entry::message_varies),
        examples: all().flat_map(|part| part.examples).copied().collect::<Vec<_>>().leak(),
        original: Some(entry),
        ..*entry
    }
}

/// Each key once; it is optional if a route lacks it.
fn added_details(routes: &Routes) -> Vec<Detail> {
    let mut details: Vec<Detail> = Vec::new();
    for &detail in routes.added.iter().flat_map(|added| added.details()) {
        match details.iter_mut().find(|earlier| earlier.key() == detail.key()) {
            Some(earlier) => *earlier = earlier.or(detail),
            None => details.push(detail),
        }
    }
    let settle = |detail: Detail| {
        if routes.common_keys.contains(&detail.key()) { detail } else { detail.made_optional() }
    };
    details.into_iter().map(settle).collect()
}
