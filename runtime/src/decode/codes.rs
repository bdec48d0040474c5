//! Which entry of a catalog a response is.

use std::collections::HashMap;

use http::StatusCode;

use super::plan::Plans;
use crate::model::catalog::{Catalog, Entry};

/// A catalog's codes, for looking one up.
pub(super) struct Codes {
    /// Ordered by [`rank`].
    known: Vec<Known>,
    by_link: HashMap<String, &'static str>,
}

pub(super) struct Known {
    pub(super) code: &'static str,
    pub(super) cases: Vec<Case>,
}

/// One of the entries that have a code.
pub(super) struct Case {
    /// The entry, with the details that outer catalogs add to it.
    pub(super) listed: &'static Entry,
    /// The position of its envelope's plan.
    pub(super) plan: usize,
    has_status_line: bool,
}

/// Orders codes by length first. Most differ in it, and it is cheaper to compare than their text.
#[inline]
const fn rank(code: &str) -> (usize, &str) {
    (code.len(), code)
}

impl Codes {
    pub(super) fn new(catalog: &Catalog, plans: &Plans) -> Self {
        let case = |listed| {
            let plan = plans.position_of(catalog.envelope_of(listed));
            Case { listed, plan, has_status_line: plans.all[plan].has_status_line }
        };
        let known = |(code, entries): (_, Vec<_>)| Known {
            code,
            cases: entries.into_iter().map(case).collect(),
        };
        let mut known: Vec<_> = catalog.entries_by_code().into_iter().map(known).collect();
        known.sort_by_key(|it| rank(it.code));
        let link = |it: &Known| Some((plans.link_to(catalog, it.cases[0].listed)?, it.code));
        Self { by_link: known.iter().filter_map(link).collect(), known }
    }

    #[inline]
    pub(super) fn find(&self, code: &str) -> Option<&Known> {
        let position = self.known.binary_search_by(|it| rank(it.code).cmp(&rank(code)));
        self.known.get(position.ok()?)
    }

    pub(super) fn linked_by(&self, url: &str) -> Option<&Known> {
        self.find(self.by_link.get(url)?)
    }
}

impl Known {
    /// The status matters only to a code that several entries share.
    pub(super) fn case(&self, status: StatusCode) -> Option<&Case> {
        if let [only] = &self.cases[..] {
            return Some(only);
        }
        if status.is_success() {
            let mut sent_so = self.cases.iter().filter(|it| it.has_status_line);
            return sent_so
                .next()
                .filter(|it| sent_so.all(|other| other.listed.status() == it.listed.status()));
        }
        let first = |test: &dyn Fn(&Entry) -> bool| self.cases.iter().find(|it| test(it.listed));
        first(&|entry| entry.status() == status)
            .or_else(|| first(&|entry| entry.stands_in_for(status)))
            .or_else(|| first(&Entry::status_varies))
    }
}
