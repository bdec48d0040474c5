//! Codes that came, went or moved to another status.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::log::Log;
use crate::generate::export::manifest::document::{Document, Record};

fn by_code(document: &Document) -> BTreeMap<&str, &[Record]> {
    let groups = document.codes.chunk_by(|a, b| a.code == b.code);
    groups.map(|records| (records[0].code.as_str(), records)).collect()
}

impl Log<'_> {
    pub(super) fn codes(&mut self) {
        let Self { old, new, .. } = *self;
        let (was, is) = (by_code(old), by_code(new));
        let fresh = || new.codes.iter().filter(|record| !was.contains_key(record.code.as_str()));
        let by_variant: HashMap<_, _> = fresh().map(|record| (&record.variant, record)).collect();
        let mut by_status: HashMap<_, Vec<_>> = HashMap::new();
        fresh().for_each(|record| by_status.entry(record.status).or_default().push(record));

        let mut new_names = HashSet::new();
        for (&code, &records) in &was {
            self.code = Some(code);
            if let Some(now) = is.get(code) {
                self.statuses(records, now);
            } else if let Some(renamed) =
                records.iter().find_map(|old| by_variant.get(&old.variant))
            {
                new_names.insert(renamed.code.as_str());
                let mut remedy =
                    format!("keep the old code with `code = {}`", records[0].literal());
                remedy
                    .extend(new.retired.contains(code).then_some(", and take it out of `retired`"));
                self.breaking(
                    format!("The code `{code}` was renamed to `{}`", renamed.code),
                    &remedy,
                );
            } else if new.retired.contains(code) {
                let advice = "update the manifest, and keep the code in `retired` for good";
                self.compatible(format!("The code `{code}` was retired"), advice);
            } else {
                let candidates = by_status.get(&records[0].status).map(Vec::as_slice);
                self.removed(&records[0], candidates.unwrap_or_default());
            }
        }
        for &code in is.keys().filter(|code| !was.contains_key(*code)) {
            self.code = Some(code);
            if old.retired.contains(code) {
                self.breaking(
                    format!("The retired code `{code}` is in use again"),
                    "clients may know its old meaning, so retire it again and choose another",
                );
            } else if !new_names.contains(code) {
                let bare = is[code].iter().flat_map(|it| it.fallback.difference(&it.outranked));
                let role = bare.map(|statuses| format!(", and answers for a bare {statuses}"));
                self.added(format!("The code `{code}` is new{}", String::from_iter(role)));
            }
        }
    }

    /// `candidates` are the new codes with the same status.
    fn removed(&mut self, record: &Record, candidates: &[&Record]) {
        let (code, literal) = (&record.code, record.literal());
        let retire = format!("if it is never sent again, add `retired({literal})` to the enum");
        match candidates {
            [only] => self.breaking(
                format!("The code `{code}` was removed, or renamed to `{}`", only.code),
                &format!("keep it with `code = {literal}` or, {retire}"),
            ),
            _ => self.breaking(
                format!("The code `{code}` was removed"),
                &format!("restore it or, {retire}"),
            ),
        }
    }

    pub(super) fn retired(&mut self) {
        let Self { old, new, .. } = *self;
        let (was, is) = (by_code(old), by_code(new));
        for code in old.retired.difference(&new.retired).filter(|&code| !is.contains_key(&**code)) {
            self.code = Some(code);
            self.breaking(
                format!("The retired code `{code}` was forgotten"),
                "put it back in `retired(..)`, so that it is never used again",
            );
        }
        for code in new.retired.difference(&old.retired).filter(|&code| !was.contains_key(&**code))
        {
            self.code = Some(code);
            self.added(format!("The retired code `{code}` is new"));
        }
    }

    /// Compares the records of one code.
    fn statuses(&mut self, old: &[Record], new: &[Record]) {
        let code = format!("`{}`", old[0].code);
        let list = |records: &[Record]| {
            let statuses: Vec<_> = records.iter().map(|record| record.status.to_string()).collect();
            statuses.join("/")
        };
        let (was, is) = (list(old), list(new));
        if was != is {
            self.breaking(
                format!("The status of {code} changed from {was} to {is}"),
                "restore it, and add a new code for the new status",
            );
        }
        if let ([old], [new]) = (old, new) {
            return self.group(&code, old, new);
        }
        for old in old {
            if let Some(new) = new.iter().find(|new| new.status == old.status) {
                self.group(&format!("{code} (status {})", old.status), old, new);
            }
        }
    }
}
