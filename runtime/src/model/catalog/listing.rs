//! The entries as clients meet them: with what the fields beside a `kind` add on their routes.

use std::collections::{BTreeMap, HashMap};
use std::ptr;
use std::sync::{Mutex, PoisonError};

use super::definition::Catalog;
use super::entry::{Entry, OwnEnvelope};
use crate::model::detail::Detail;
use crate::model::values::wait::WaitForm;

/// What is added on one way from a catalog to an entry, innermost first.
type Route = Vec<&'static Entry>;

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
        let mut routes: HashMap<_, (_, Vec<_>)> = HashMap::new();
        self.visit_routes(&[], &mut |entry, route| {
            routes.entry(address(entry)).or_insert((entry, Vec::new())).1.push(route.to_vec());
        });
        routes.retain(|_, (_, routes)| routes.iter().any(|route| !route.is_empty()));
        routes.into_iter().map(|(key, (entry, routes))| (key, merge(entry, &routes))).collect()
    }

    fn visit_routes(
        &self,
        outer: &[&'static Entry],
        visit: &mut dyn FnMut(&'static Entry, &[&'static Entry]),
    ) {
        let looped = (!self.loops.is_empty()).then(|| [self.loops, outer].concat());
        for outer in [Some(outer), looped.as_deref()].into_iter().flatten() {
            self.own.iter().for_each(|entry| visit(entry, outer));
            for nested in self.nested {
                nested.catalog.visit_routes(&[nested.added.as_slice(), outer].concat(), visit);
            }
        }
    }
}

fn address(entry: &Entry) -> usize {
    ptr::from_ref(entry).addr()
}

fn listing(merged: Option<&'static Merged>, entry: &'static Entry) -> &'static Entry {
    merged.and_then(|merged| merged.get(&address(entry))).unwrap_or(entry)
}

fn merge(entry: &'static Entry, routes: &[Route]) -> Entry {
    let added = || routes.iter().flatten().copied();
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

    let has_sure_wait = |part: &Entry| part.wait_field.is_some_and(|form| !form.may_be_absent);
    let always_waits = has_sure_wait(entry)
        || routes.iter().all(|route| route.iter().any(|added| has_sure_wait(added)));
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
fn added_details(routes: &[Route]) -> Vec<Detail> {
    let mut details: Vec<(Detail, usize)> = Vec::new();
    for &detail in routes.iter().flatten().flat_map(|added| added.details()) {
        match details.iter_mut().find(|(earlier, _)| earlier.key() == detail.key()) {
            Some((earlier, count)) => (*earlier, *count) = (earlier.or(detail), *count + 1),
            None => details.push((detail, 1)),
        }
    }
    let settle = |(detail, count): (Detail, _)| {
        if count < routes.len() { detail.made_optional() } else { detail }
    };
    details.into_iter().map(settle).collect()
}
