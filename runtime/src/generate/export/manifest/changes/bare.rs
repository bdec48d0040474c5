//! Changes to the code with which each bare status is answered.

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::log::Log;
use super::phrase::{Phrase, phrase};
use crate::generate::export::manifest::document::{Document, Record};
use crate::generate::export::manifest::words::CASES;
use crate::model::status::reason_phrase;

const STATUSES: RangeInclusive<u16> = 400..=599;

/// The records that win each claim, such as `404` or `5xx`. Format 1 does not say which of several
/// wins, so there it may be more than one.
struct Winners<'a>(HashMap<&'a str, Vec<&'a Record>>);

impl<'a> Winners<'a> {
    fn of(document: &'a Document) -> Self {
        let mut winners: HashMap<_, Vec<_>> = HashMap::new();
        for record in &document.codes {
            for claim in record.fallback.difference(&record.outranked) {
                winners.entry(claim.as_str()).or_default().push(record);
            }
        }
        Self(winners)
    }

    /// The claim that answers for a status, with its records.
    fn answer(&self, status: u16) -> Option<(&'a str, &[&'a Record])> {
        let find = |claim: String| self.0.get_key_value(claim.as_str());
        let (claim, records) =
            find(status.to_string()).or_else(|| find(format!("{}xx", status / 100)))?;
        Some((claim, records))
    }

    fn makes_codes(&self) -> bool {
        STATUSES.into_iter().any(|status| self.answer(status).is_none())
    }
}

/// A failure of which only the status is known. `claim` is such as `404` or `5xx`.
pub(super) fn bare(claim: &str) -> Phrase {
    let claim = Phrase { for_maintainer: claim.to_owned(), for_users: claim.into() };
    phrase!("a bare {}", &claim).or_for_users(phrase!("a {} that has no code of its own", claim))
}

/// The code that a status without a `fallback` gets, unless that is retired.
fn phrase_code(document: &Document, status: u16) -> String {
    let case = CASES.iter().filter(|(_, name)| *name == document.case);
    case.map(|(case, _)| case.code_of(reason_phrase(status))).collect()
}

impl<'a> Log<'a> {
    /// Compares the codes that are made of reason phrases.
    pub(super) fn made_codes(&mut self) {
        let Self { old, new, .. } = *self;
        let (was, is) = (Winners::of(old), Winners::of(new));
        if old.case != new.case {
            if was.makes_codes() && is.makes_codes() {
                self.breaking(
                    phrase!(
                        "The codes for {} changed from {} to {}",
                        phrase!("statuses without a `fallback`")
                            .or_for_users(phrase!("failures outside an endpoint")),
                        &old.case,
                        &new.case
                    ),
                    "restore `rename_all`",
                );
            }
            return;
        }
        let mut retired = BTreeMap::new();
        for status in STATUSES.filter(|&it| was.answer(it).or(is.answer(it)).is_none()) {
            let code = new.retired.get(&phrase_code(new, status));
            if let Some(code) = code.filter(|&code| !old.retired.contains(code)) {
                retired.entry(code).or_insert(status);
            }
        }
        for (code, status) in retired {
            self.code = Some(code);
            self.breaking(
                phrase!("A bare {} was answered with {}, which is now retired", status, code)
                    .or_for_users(phrase!(
                        "The code {} is no longer sent for {}",
                        code,
                        bare(&status.to_string())
                    )),
                "keep a variant with that code, and take it out of `retired`",
            );
        }
    }

    pub(super) fn fallbacks(&mut self) {
        let (was, is) = (Winners::of(self.old), Winners::of(self.new));
        // By code, status and claim: the record, and each lost status with the code it now gets.
        let mut lost: BTreeMap<_, (_, Vec<_>)> = BTreeMap::new();
        let mut gained = BTreeMap::new();
        for status in STATUSES {
            let (before, after) = (was.answer(status), is.answer(status));
            let heirs = after.map_or(&[][..], |(_, records)| records);
            let Some((claim, records)) = before else {
                if let Some((claim, heirs)) = after {
                    gained.extend(heirs.iter().map(|heir| ((&heir.code, claim), heir.status)));
                }
                continue;
            };
            for &record in records.iter().filter(|it| !self.answers(it, records, heirs, status)) {
                let key = (&record.code, record.status, claim);
                let heir = heirs.first().map(|heir| heir.code.as_str());
                lost.entry(key).or_insert((record, Vec::new())).1.push((status, heir));
            }
        }
        for ((.., claim), (record, statuses)) in lost {
            self.lost(record, claim, &statuses);
        }
        // A new code's line says what it answers for.
        for ((code, claim), status) in gained {
            if self.old.record(code, status).is_some() {
                self.code = Some(code);
                let verb = phrase!("now answers").or_for_users(phrase!("is now sent"));
                self.compatible(phrase!("The code {} {} for {}", code, verb, bare(claim)));
            }
        }
    }

    /// Whether a bare status is answered as it was by `record`, one of the old `rivals` for it.
    fn answers(&self, record: &Record, rivals: &[&Record], heirs: &[&Record], status: u16) -> bool {
        let is_heir = |record: &Record| heirs.iter().any(|heir| heir.code == record.code);
        let now = self.new.record(&record.code, record.status);
        if heirs.is_empty() {
            let adds_nothing = record.tags.is_empty()
                && record.headers.is_empty()
                && record.envelope.is_none()
                && record.status == status;
            return adds_nothing && now.is_some() && record.code == phrase_code(self.new, status);
        }
        let still_claims = now.is_some_and(|now| now.fallback.is_superset(&record.fallback));
        is_heir(record) || still_claims && rivals.iter().any(|rival| is_heir(rival))
    }

    fn lost(&mut self, record: &'a Record, claim: &str, statuses: &[(u16, Option<&str>)]) {
        let (code, now) = (&record.code, self.new.record(&record.code, record.status));
        self.code = Some(code);
        let remedy = match now {
            Some(now) if now.fallback.contains(claim) => {
                "restore the order of the nested catalogs, or remove the other `fallback`"
            }
            Some(_) => "restore its `fallback`",
            None if self.new.retired.contains(code) => "restore it, and take it out of `retired`",
            // The code or its status is gone, which is reported already.
            None => return,
        };
        let keeps_claim = now.is_some_and(|now| (&now.fallback - &now.outranked).contains(claim));
        for &(status, heir) in if keeps_claim { statuses } else { &statuses[..1] } {
            let lost = if keeps_claim { bare(&status.to_string()) } else { bare(claim) };
            let heir = heir.map(|heir| phrase!(", which now gets {}", heir)).unwrap_or_default();
            let verb = phrase!("no longer answers").or_for_users(phrase!("is no longer sent"));
            let fact = phrase!("The code {} {} for {}{}", code, verb, lost, heir);
            self.breaking(fact, remedy);
        }
    }
}
