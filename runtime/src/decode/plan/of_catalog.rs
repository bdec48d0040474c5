//! The plans of all envelopes in which a catalog sends errors.

use super::lower::lower;
#[cfg(feature = "export")]
use super::model::{Fact, Step};
use super::model::{Holds, Plan};
use crate::model::catalog::{Catalog, Entry};
use crate::model::envelope::Declaration;

pub(crate) struct Plans {
    /// In the order in which a decoder tries them.
    pub(crate) all: Vec<Plan>,
    envelopes: Vec<&'static Declaration>,
}

impl Plans {
    pub(crate) fn of(catalog: &Catalog) -> Self {
        let envelopes = catalog.envelopes();
        let all = envelopes.iter().map(|it| lower(it, !catalog.docs_url.is_empty())).collect();
        Self { all, envelopes }
    }

    pub(crate) fn position_of(&self, envelope: &Declaration) -> usize {
        self.envelopes.iter().position(|other| other.is_same_as(envelope)).unwrap_or_default()
    }

    /// All that the plans ask about an entry, each once.
    #[cfg(feature = "export")]
    pub(crate) fn facts(&self) -> Vec<Fact> {
        let (mut paths, mut facts) = (Vec::new(), Vec::new());
        for plan in &self.all {
            let firsts = plan.objects.iter().flat_map(|it| &it.first_issue).map(|it| &it.places);
            let places = plan.lists.iter().map(|it| &it.places).chain(firsts).chain([&plan.places]);
            paths.extend(places.flatten().map(|it| &it.path));
            paths.extend(plan.lists.iter().map(|it| &it.path));
            paths.extend(plan.objects.iter().map(|it| &it.path));
        }
        for step in paths.into_iter().flatten() {
            let Step::Fork(fork) = step else { continue };
            for fact in &fork.facts {
                if !facts.contains(fact) {
                    facts.push(*fact);
                }
            }
        }
        facts
    }

    /// The entry's documentation link, if a response may be known by it.
    pub(crate) fn link_to(&self, catalog: &Catalog, entry: &Entry) -> Option<String> {
        let mut places = self.all.iter().flat_map(|plan| &plan.places);
        let is_sent = places.any(|place| place.holds == Holds::DocsUrl);
        (is_sent && catalog.links_to_each_code()).then(|| catalog.docs_url(entry))?
    }
}
