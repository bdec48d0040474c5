//! What is worked out once for a catalog, to read any number of its responses.

use std::ptr;
use std::sync::OnceLock;

use super::codes::Codes;
use super::plan::{Holds, Place, Plan, Plans, Step, Test};
use crate::model::catalog::Catalog;
use crate::text::json::{ScanFilter, Shortcut};

pub(super) struct BodyReader {
    pub(super) plans: Vec<Plan>,
    /// All that any of the plans looks at, so that one scan serves them all.
    pub(super) filter: ScanFilter,
    pub(super) codes: Codes,
}

/// A list that only grows, and so is read without a lock.
type Chain = OnceLock<Box<Link>>;

struct Link {
    catalog: &'static Catalog,
    reader: BodyReader,
    next: Chain,
}

impl BodyReader {
    /// The readers are cached by the catalog's address. The derive cannot emit a `static` for this,
    /// because all instances of a generic enum would share it.
    #[inline]
    pub(super) fn of(catalog: &'static Catalog) -> &'static Self {
        static CHAINS: [Chain; 61] = [const { Chain::new() }; 61];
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
        let (mut plans, mut filter) = (Plans::of(catalog), ScanFilter::default());
        plans.all.iter_mut().for_each(|plan| want_plan(&mut filter, plan));
        Self { codes: Codes::new(catalog, &plans), plans: plans.all, filter }
    }
}

fn want_plan(root: &mut ScanFilter, plan: &mut Plan) {
    for place in plan.places.iter_mut().filter(|place| place.header.is_none()) {
        place.shortcut = shortcut(root, &place.path);
    }
    want_places(root, &plan.places);
    for list in &plan.lists {
        want_places(want(root, &list.path).want_items(), &list.places);
    }
    for object in &mut plan.objects {
        object.shortcut = shortcut(root, &object.path);
        let filter = want(root, &object.path);
        filter.want_all_members();
        if let Some(first) = &object.first_issue {
            want_places(filter, &first.places);
        }
        if object.by_field.is_some() {
            filter.want_items_of_members();
        }
    }
}

fn shortcut(root: &mut ScanFilter, path: &[Step]) -> Option<Shortcut> {
    let key = |step: &Step| if let Step::Key(key) = *step { Some(key) } else { None };
    root.want_shortcut(&path.iter().map(key).collect::<Option<Vec<_>>>()?)
}

fn want_places(start: &mut ScanFilter, places: &[Place]) {
    for place in places.iter().filter(|place| place.header.is_none()) {
        let filter = want(start, &place.path);
        if let Holds::IssuePath(_) = place.holds {
            filter.want_items();
        }
    }
}

fn want<'a>(start: &'a mut ScanFilter, path: &[Step]) -> &'a mut ScanFilter {
    path.iter().fold(start, |filter, step| match step {
        Step::Key(key) => filter.want_member(key),
        Step::Index(_) => filter.want_items(),
        Step::ListSelector(among) => want_tests(filter.want_items(), &among.tests),
        Step::Fork(fork) => want_tests(want_tests(filter, &fork.left), &fork.right),
    })
}

fn want_tests<'a>(filter: &'a mut ScanFilter, tests: &[Test]) -> &'a mut ScanFilter {
    tests.iter().for_each(|test| _ = want(filter, &test.path));
    filter
}
