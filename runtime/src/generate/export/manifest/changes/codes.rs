//! Codes that came, went or moved to another status.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::bare::bare;
use super::log::{Category, Log, UPDATE_MANIFEST};
use super::phrase::{Phrase, phrase};
use super::renames;
use crate::generate::export::manifest::document::{Document, Record};
use crate::generate::export::manifest::{ALLOW_BREAKING, UPDATE};

fn by_code(document: &Document) -> BTreeMap<&str, &[Record]> {
    let groups = document.codes.chunk_by(|a, b| a.code == b.code);
    groups.map(|records| (records[0].code.as_str(), records)).collect()
}

fn statuses(records: &[Record]) -> Phrase {
    let each = records.iter().map(|record| Phrase::from(record.status));
    let listed = each.clone().reduce(|all, status| phrase!("{}/{}", all, status));
    listed.unwrap_or_default().or_for_users(Phrase::any_of(each))
}

impl Log<'_> {
    pub(super) fn codes(&mut self) {
        let Self { old, new, .. } = *self;
        let (was, is, renames) = (by_code(old), by_code(new), renames::find(old, new));
        for (&code, &records) in &was {
            self.code = Some(code);
            let (now, new_names) = (is.get(code), renames.get(code));
            if let Some(new_names) = new_names {
                self.renamed(&records[0], new_names, now.is_some());
            }
            match now {
                Some(now) => self.records(records, now),
                None if new_names.is_some() => {}
                None if new.retired.contains(code) => self.push(
                    Category::RetiredCode,
                    phrase!("The code {} was retired", code).or_for_users(retired(code)),
                    "update the manifest, and keep the code in `retired` for good",
                ),
                None => self.breaking(
                    phrase!("The code {} was removed", code),
                    &format!(
                        "restore it or, if it is never sent again, add `retired({})` to the enum",
                        records[0].literal(),
                    ),
                ),
            }
        }
        let new_names: HashSet<_> = renames.values().filter(|it| it.len() == 1).flatten().collect();
        for (&code, &records) in is.iter().filter(|(code, _)| !was.contains_key(*code)) {
            self.code = Some(code);
            if old.retired.contains(code) {
                self.breaking(
                    phrase!("The retired code {} is in use again", code),
                    "clients may know its old meaning, so retire it again and choose another",
                );
            } else if !new_names.contains(&code) {
                let fact = phrase!("The code {} is new", code).or_for_users(phrase!(
                    "{}, with status {}",
                    code,
                    statuses(records)
                ));
                let claims = records.iter().flat_map(|it| it.fallback.difference(&it.outranked));
                let fact = claims.fold(fact, |fact, claim| {
                    let joint =
                        phrase!(", and answers for").or_for_users(phrase!(", is also sent for"));
                    phrase!("{}{} {}", fact, joint, bare(claim))
                });
                self.push(Category::NewCode, fact, UPDATE_MANIFEST);
            }
        }
    }

    /// `is_still_sent` if another variant has the old code.
    fn renamed(&mut self, old: &Record, new_names: &BTreeSet<&str>, is_still_sent: bool) {
        let (code, names) =
            (&old.code, Phrase::any_of(new_names.iter().copied().map(Phrase::from)));
        let (extent, also) = match is_still_sent {
            true => (phrase!(" for some errors"), " and `shared_code`"),
            false if self.new.retired.contains(code) => {
                (phrase!(""), ", and take it out of `retired`")
            }
            false => (phrase!(""), ""),
        };
        self.breaking(
            phrase!("The code {} was renamed to {}{}", code, names, extent),
            &format!(
                "keep the old code with `code = {}`{also}. If the change is meant, confirm it by \
                 running the test with {UPDATE}=1 and {ALLOW_BREAKING}=1",
                old.literal(),
            ),
        );
    }

    pub(super) fn retired(&mut self) {
        let Self { old, new, .. } = *self;
        let (was, is) = (by_code(old), by_code(new));
        for code in old.retired.difference(&new.retired).filter(|&code| !is.contains_key(&**code)) {
            self.code = Some(code);
            self.breaking(
                phrase!("The retired code {} was forgotten", code)
                    .or_for_users(phrase!("The retired code {} may be used again", code)),
                "put it back in `retired(..)`, so that it is never used again",
            );
        }
        for code in new.retired.difference(&old.retired).filter(|&code| !was.contains_key(&**code))
        {
            self.code = Some(code);
            let fact = phrase!("The retired code {} is new", code).or_for_users(retired(code));
            self.push(Category::RetiredCode, fact, UPDATE_MANIFEST);
        }
    }

    /// Compares the records of one code, which has one for each of its statuses.
    fn records(&mut self, old: &[Record], new: &[Record]) {
        let code = Phrase::from(&old[0].code);
        if !old.iter().map(|it| it.status).eq(new.iter().map(|it| it.status)) {
            self.breaking(
                phrase!(
                    "The status of {} changed from {} to {}",
                    &code,
                    statuses(old),
                    statuses(new)
                ),
                "restore it, and add a new code for the new status",
            );
        }
        if let ([old], [new]) = (old, new) {
            return self.group(&code, old, new);
        }
        for old in old {
            if let Some(new) = new.iter().find(|new| new.status == old.status) {
                self.group(&phrase!("{} (status {})", &code, old.status), old, new);
            }
        }
    }
}

fn retired(code: &str) -> Phrase {
    phrase!("{} is no longer sent", code)
}
