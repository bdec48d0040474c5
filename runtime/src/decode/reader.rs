//! What is worked out once for a catalog, to read any number of its responses.

use std::ptr;
use std::sync::OnceLock;

use super::codes::Codes;
use super::plan::{Holds, Place, Plan, Plans, Step, Test};
use crate::model::catalog::Catalog;
use crate::text::json::{Shortcut, Sieve};

pub(super) struct Reader {
    pub(super) plans: Vec<Plan>,
    /// All that any of the plans looks at, so that one scan serves them all.
    pub(super) sieve: Sieve,
    pub(super) codes: Codes,
}

/// A list that only grows, and so is read without a lock.
type Chain = OnceLock<Box<Link>>;

struct Link {
    catalog: &'static Catalog,
    reader: Reader,
    next: Chain,
}

impl Reader {
    /// Goes by the catalog's address, since a `static` in a generic enum's impl would be shared by
    /// catalogs that nest different ones.
    #[inline]
    pub(super) fn of(catalog: &'static Catalog) -> &'static Self {
        static CHAINS: [Chain; 61] = [const { Chain::new() }; _];
        let mut chain = &CHAINS[ptr::from_ref(catalog).addr() % CHAINS.len()];
        loop {
            let link = chain.get_or_init(|| {
                Box::new(Link { catalog, reader: Self::new(catalog), next: Chain::new() })
            });
            if ptr::eq(link.catalog, catalog) {
                return &link.reader;
            }
            chain = &link.next;
        }
    }

    #[cold]
    fn new(catalog: &Catalog) -> Self {
        let (mut plans, mut sieve) = (Plans::of(catalog), Sieve::default());
        plans.all.iter_mut().for_each(|plan| want_plan(&mut sieve, plan));
        Self { codes: Codes::new(catalog, &plans), plans: plans.all, sieve }
    }
}

fn want_plan(root: &mut Sieve, plan: &mut Plan) {
    for place in plan.places.iter_mut().filter(|place| place.header.is_none()) {
        place.shortcut = shortcut(root, &place.path);
    }
    want_places(root, &plan.places);
    for list in &plan.lists {
        want_places(want(root, &list.path).want_items(), &list.places);
    }
    for object in &mut plan.objects {
        object.shortcut = shortcut(root, &object.path);
        let sieve = want(root, &object.path);
        sieve.want_all_members();
        if let Some(first) = &object.first_issue {
            want_places(sieve, &first.places);
        }
        if object.by_field.as_ref().is_some_and(|by_field| by_field.lists_all) {
            sieve.want_items_of_members();
        }
    }
}

fn shortcut(root: &mut Sieve, path: &[Step]) -> Option<Shortcut> {
    let key = |step: &Step| if let Step::Key(key) = *step { Some(key) } else { None };
    root.want_shortcut(&path.iter().map(key).collect::<Option<Vec<_>>>()?)
}

fn want_places(start: &mut Sieve, places: &[Place]) {
    for place in places.iter().filter(|place| place.header.is_none()) {
        let sieve = want(start, &place.path);
        if let Holds::IssuePath(_) = place.holds {
            sieve.want_items();
        }
    }
}

fn want<'a>(start: &'a mut Sieve, path: &[Step]) -> &'a mut Sieve {
    path.iter().fold(start, |sieve, step| match step {
        Step::Key(key) => sieve.want_member(key),
        Step::Index(_) => sieve.want_items(),
        Step::Among(among) => want_tests(sieve.want_items(), &among.tests),
        Step::Fork(fork) => want_tests(want_tests(sieve, &fork.left), &fork.right),
    })
}

fn want_tests<'a>(sieve: &'a mut Sieve, tests: &[Test]) -> &'a mut Sieve {
    tests.iter().for_each(|test| _ = want(sieve, &test.path));
    sieve
}
