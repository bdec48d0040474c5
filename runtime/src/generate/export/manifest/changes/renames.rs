//! Finding the codes that were renamed. A rename breaks clients even if the old code is retired,
//! because they still get the error, and no longer recognise it.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use crate::generate::export::manifest::document::{Document, OR, Record};

/// Each renamed code with its new name, or with several if it could be any of them.
pub(super) type Renames<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

pub(super) fn find<'a>(old: &'a Document, new: &'a Document) -> Renames<'a> {
    let codes =
        |of: &'a Document| HashSet::<_>::from_iter(of.codes.iter().map(|it| it.code.as_str()));
    let (old_codes, new_codes) = (codes(old), codes(new));
    let is_gone = |code: &str| !new_codes.contains(code);
    let is_fresh = |code: &str| !old_codes.contains(code);

    // A variant that has another code than it had. If both codes are in both manifests, only Rust
    // names were exchanged.
    let (was, is) = (variants(old), variants(new));
    let mut gained: HashMap<_, Vec<_>> = HashMap::new();
    for &(variant, code) in is.difference(&was) {
        gained.entry(variant).or_default().push(code);
    }
    let mut renames = Renames::new();
    for &(variant, code) in was.difference(&is) {
        for &now in gained.get(variant).into_iter().flatten() {
            if is_gone(code) || is_fresh(now) {
                renames.entry(code).or_default().insert(now);
            }
        }
    }

    // Of the codes that are left, one that is gone and a new one that looks like it.
    let explained: HashSet<_> = renames.values().flatten().copied().collect();
    let (mut by_name, mut by_outline) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
    for record in new.codes.iter().filter(|it| is_fresh(&it.code) && !explained.contains(&*it.code))
    {
        short_names(record).for_each(|name| by_name.entry(name).or_default().push(&*record.code));
        by_outline.entry(outline(record)).or_default().push(&*record.code);
    }
    for record in old.codes.iter().filter(|record| is_gone(&record.code)) {
        let namesakes = short_names(record).find_map(|name| by_name.get(name));
        if let Some(codes) = namesakes.or_else(|| by_outline.get(&outline(record))) {
            renames.entry(&record.code).or_insert_with(|| codes.iter().copied().collect());
        }
    }
    renames
}

/// Each variant, such as `ApiError::NotFound`, with its code.
fn variants(document: &Document) -> HashSet<(&str, &str)> {
    let each = document.codes.iter();
    each.flat_map(|record| record.variant.split(OR).map(|name| (name, &*record.code))).collect()
}

/// The variants without their enums, which may have been renamed or split in the same change.
fn short_names(record: &Record) -> impl Iterator<Item = &str> {
    record.variant.split(OR).filter_map(|name| name.rsplit("::").next())
}

/// The status, and each detail's key and JSON type, which every format records.
fn outline(record: &Record) -> (u16, Vec<(&str, &str)>) {
    let details = record.details.iter().map(|(key, detail)| (&**key, &*detail.json_type));
    (record.status, details.collect())
}
