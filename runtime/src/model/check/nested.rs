//! What can go wrong when catalogs are nested: a code twice, a retired code in use, or a field
//! that the outer envelope has no place for.

use super::added::{Checks, find_in_additions};
use super::is_same;
use super::places::{find_detail_place, find_issues_place};
use super::sentence::Sentences;
use crate::model::catalog::{Catalog, Entry, Nested, Visited};

/// The mistakes that each of an enum's `transparent` variants brings in.
#[derive(Debug)]
pub struct Findings<const VARIANTS: usize>([Sentences; VARIANTS]);

impl<const VARIANTS: usize> Findings<VARIANTS> {
    #[track_caller]
    pub const fn report(&self, variant: usize) {
        self.0[variant].report();
    }
}

/// Checks a catalog with `VARIANTS` nested ones, in time linear in the number of codes.
pub const fn check_nested<const VARIANTS: usize>(catalog: &Catalog) -> Findings<VARIANTS> {
    // An array's length cannot depend on a generic enum's parameters, so there is a choice of
    // sizes. Each leaves half the table free.
    match count_codes(catalog, &mut Visited::new()) {
        ..=256 => check::<VARIANTS, 512>(catalog),
        257..=4096 => check::<VARIANTS, 8192>(catalog),
        4097..=32_768 => check::<VARIANTS, 65_536>(catalog),
        32_769..=524_288 => check::<VARIANTS, 1_048_576>(catalog),
        _ => panic!("nested catalogs may hold at most 524,288 codes together"),
    }
}

/// Fails the build unless the catalog passes [`check_nested`].
#[track_caller]
pub const fn checked<const VARIANTS: usize>(catalog: Catalog) -> Catalog {
    let findings = check_nested::<VARIANTS>(&catalog);
    let mut variant = 0;
    while variant < VARIANTS {
        findings.report(variant);
        let mut found = Sentences::NONE;
        find_in_additions(&mut found, &catalog, &catalog.nested[variant], Checks::KeysAndPlaces);
        found.report();
        variant += 1;
    }
    catalog
}

const fn count_codes(catalog: &Catalog, visited: &mut Visited) -> usize {
    if !visited.insert(catalog) {
        return 0;
    }
    let mut count = catalog.own.len() + catalog.retired.len();
    let mut nested = catalog.nested;
    while let [Nested { catalog: inner, .. }, rest @ ..] = nested {
        count += count_codes(inner, visited);
        nested = rest;
    }
    count
}

const fn check<const VARIANTS: usize, const SLOTS: usize>(catalog: &Catalog) -> Findings<VARIANTS> {
    let mut slots = [None; SLOTS];
    let mut findings = [Sentences::NONE; VARIANTS];
    let mut ignored = Sentences::NONE;
    let (slots, visited, outermost) = (&mut slots, &mut Visited::new(), catalog);
    Walk { slots, visited, outermost, route: OWN, found: &mut ignored }.codes_of(catalog, false);
    let mut route = 0;
    while route < VARIANTS {
        let mut walk = Walk { slots, visited, outermost, route, found: &mut findings[route] };
        walk.tree(catalog.nested[route].catalog, true);
        route += 1;
    }
    Findings(findings)
}

/// The route to the outer enum's own codes.
const OWN: usize = usize::MAX;

/// A code in use, or retired.
#[derive(Clone, Copy)]
struct Claim<'a> {
    code: &'static str,
    hash: u32,
    /// `None` for a retired code.
    entry: Option<&'static Entry>,
    catalog: &'a Catalog,
    /// The position of the outer enum's `transparent` variant through which the code came.
    route: usize,
}

struct Walk<'walk, 'a> {
    /// A hash table with open addressing.
    slots: &'walk mut [Option<Claim<'a>>],
    visited: &'walk mut Visited,
    outermost: &'a Catalog,
    route: usize,
    found: &'walk mut Sentences,
}

impl<'a> Walk<'_, 'a> {
    const fn tree(&mut self, catalog: &'a Catalog, checks_places: bool) {
        if !self.visited.insert(catalog) {
            return;
        }
        // A catalog with the same places has reported the misplaced fields of all that it nests.
        let checks_places = checks_places
            && catalog.envelope.places.digest != self.outermost.envelope.places.digest;
        self.codes_of(catalog, checks_places);
        let mut nested = catalog.nested;
        while let [route, rest @ ..] = nested {
            self.tree(route.catalog, checks_places);
            if checks_places {
                find_in_additions(self.found, self.outermost, route, Checks::Places);
            }
            nested = rest;
        }
    }

    const fn codes_of(&mut self, catalog: &'a Catalog, checks_places: bool) {
        let route = self.route;
        let mut entries = catalog.own;
        while let [entry, rest @ ..] = entries {
            let (code, hash) = (entry.constants.code.plain, entry.code_hash);
            let is_new = self.claim(Claim { code, hash, entry: Some(entry), catalog, route });
            if is_new
                && checks_places
                && entry.constants.has_marked_fields
                && !entry.has_own_envelope()
            {
                self.places_of(entry);
            }
            entries = rest;
        }
        let mut retired = catalog.retired;
        while let [(code, hash), rest @ ..] = retired {
            self.claim(Claim { code, hash: *hash, entry: None, catalog, route });
            retired = rest;
        }
    }

    const fn places_of(&mut self, entry: &Entry) {
        let (variant, has_issues) = (entry.variant(), entry.has_issues());
        let mut details = entry.details();
        while let [detail, rest @ ..] = details {
            find_detail_place(
                self.found,
                self.outermost.envelope,
                variant,
                detail.key(),
                has_issues,
            );
            details = rest;
        }
        if has_issues {
            find_issues_place(self.found, self.outermost.envelope, variant);
        }
    }

    /// Returns `false` if the claim's catalog has been reached by another route before.
    const fn claim(&mut self, claim: Claim<'a>) -> bool {
        let mask = self.slots.len() - 1;
        let mut slot = claim.hash as usize & mask;
        let mut rival = None;
        while let Some(earlier) = &self.slots[slot] {
            if earlier.hash == claim.hash && is_same(earlier.code, claim.code) {
                if earlier.catalog.id == claim.catalog.id {
                    return earlier.route == claim.route;
                }
                // A clash within one route is the inner enum's to report.
                if earlier.route != claim.route && rival.is_none() && clashes(earlier, &claim) {
                    rival = Some(*earlier);
                }
            }
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = Some(claim);
        if let Some(rival) = rival {
            self.describe(rival, claim);
        }
        true
    }

    #[rustfmt::skip]
    const fn describe(&mut self, earlier: Claim<'_>, later: Claim<'_>) {
        let [a, b, c, d] = earlier.catalog.qualifier(later.catalog);
        let [e, f, g, h] = later.catalog.qualifier(earlier.catalog);
        match (earlier.entry, later.entry) {
            (Some(first), Some(second)) => self.found.add(&[
                "the code `", later.code, "` is used by both `", a, b, c, d, first.variant(),
                "` and `", e, f, g, h, second.variant(), "`; give one of the types a `prefix`, give \
                one variant another `code`, or mark both `shared_code`",
            ]),
            (Some(user), None) => self.found.add(&[
                "the code `", later.code, "` is retired by `", e, f, later.catalog.name,
                "` but used by `", a, b, c, d, user.variant(), "`; give that variant another `code`",
            ]),
            (None, Some(_)) => self.describe(later, earlier),
            (None, None) => {}
        }
    }
}

const fn clashes(earlier: &Claim<'_>, later: &Claim<'_>) -> bool {
    match (earlier.entry, later.entry) {
        (Some(first), Some(second)) => !(first.has_shared_code() && second.has_shared_code()),
        (None, None) => false,
        _ => true,
    }
}
