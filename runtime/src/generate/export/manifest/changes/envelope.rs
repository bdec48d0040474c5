//! Changes to the catalog's envelope, and to a variant's own.

use super::log::{Log, paired};
use super::phrase::{Phrase, phrase};
use crate::generate::export::manifest::document::{EnvelopeRecord, Places, Record};

impl Log<'_> {
    pub(super) fn shared_envelope(&mut self) {
        self.envelope(&Phrase::default(), &self.old.shared_envelope(), &self.new.shared_envelope());
        if let (Some(was), Some(is)) = (&self.old.type_url, &self.new.type_url)
            && was != is
        {
            self.breaking(
                phrase!("The link that identifies an error changed from {} to {}", was, is),
                "restore `docs_url`, and let the old address redirect",
            );
        }
    }

    pub(super) fn own_envelope(&mut self, code: &Phrase, old: &Record, new: &Record) {
        if old.envelope.is_none() && new.envelope.is_none() && old.alternatives == new.alternatives
        {
            return;
        }
        let was = old.envelope.clone().unwrap_or_else(|| self.old.shared_envelope());
        let is = new.envelope.clone().unwrap_or_else(|| self.new.shared_envelope());
        if old.envelope.is_some() || new.envelope.is_some() {
            self.envelope(&phrase!(" of {}", code), &was, &is);
        }
        for place in new.alternatives.symmetric_difference(&old.alternatives) {
            // A whole place that came or went is reported as a change to the envelope.
            let is_old = old.alternatives.iter().any(|other| choice(other) == choice(place));
            let Some(value) = is.holds(place).filter(|_| is_old) else { continue };
            let sent = phrase!("{} as {}", value, name(place));
            if new.alternatives.contains(place) {
                self.breaking(
                    phrase!(
                        "The code {} may now send {}, in place of another alternative",
                        code,
                        &sent
                    ),
                    "undo that, and add a new code for the new form",
                );
            } else {
                self.compatible(phrase!("The code {} no longer sends {}", code, &sent));
            }
        }
    }

    /// `whose` is " of `code`" for a variant's own envelope, and otherwise empty.
    fn envelope(&mut self, whose: &Phrase, old: &EnvelopeRecord, new: &EnvelopeRecord) {
        let (was, is) = (&old.content_type, &new.content_type);
        if was != is {
            let fact = phrase!("The content type{} changed from {} to {}", whose, was, is);
            self.breaking(fact, "restore it");
        }
        if old.status_line != new.status_line {
            let [was, is] = [old.status_line, new.status_line]
                .map(|line| line.map_or_else(|| phrase!("the error's own"), Phrase::from));
            let fact = phrase!("The status line{} changed from {} to {}", whose, &was, &is);
            self.breaking(fact, "restore the envelope's `#[status]`");
        }
        self.places("member", whose, &old.members, &new.members);
        self.places("header", whose, &old.headers, &new.headers);
    }

    fn places(&mut self, kind: &str, whose: &Phrase, old: &Places, new: &Places) {
        let owner = phrase!("envelope's ").or_for_users(Phrase::default());
        for (path, was, is) in paired(old, new) {
            let place = phrase!("The {}{} {}{}", &owner, Phrase::fill(kind, []), name(path), whose);
            match (was, is) {
                (Some(was), None) => self.breaking(
                    phrase!("{} ({}) is no longer sent", &place, was)
                        .or_for_users(phrase!("{} is no longer sent", &place)),
                    &format!("restore it, also beside a {kind} that replaces it"),
                ),
                (Some(was), Some(is)) if was != is => self.breaking(
                    changed(&place, was, is),
                    &format!("restore it, and add a new {kind} for the new value"),
                ),
                (None, _) if extends_a_list(path, old) => self.breaking(
                    phrase!(
                        "{} is a new element, of a list whose schema has no room for it",
                        &place
                    ),
                    "remove it, and add a new member for it",
                ),
                (None, _) => self.compatible(phrase!("{} is new", &place)),
                _ => {}
            }
        }
    }
}

impl EnvelopeRecord {
    fn holds(&self, place: &str) -> Option<&String> {
        self.members.get(place).or_else(|| self.headers.get(place))
    }
}

fn changed(place: &Phrase, was: &str, is: &str) -> Phrase {
    let fact = phrase!("{} changed from {} to {}", place, was, is);
    if is.strip_prefix("optional ") == Some(was) {
        fact.or_for_users(phrase!("{} may now be left out", place))
    } else if was.strip_prefix("optional ") == Some(is) {
        fact.or_for_users(phrase!("{} is no longer left out when it is null or empty", place))
    } else {
        fact
    }
}

/// Users see `detail` where the manifest has `detail (else 1)`.
fn name(place: &str) -> Phrase {
    Phrase::from(place).or_for_users(place.split(" (else ").next().unwrap_or(place).into())
}

/// The place of the `else` to which an alternative belongs.
fn choice(alternative: &str) -> &str {
    alternative.rsplit_once(" (else ").map_or(alternative, |(place, _)| place)
}

/// Whether `path` is an element, such as `errors[1]`, of a list that is not new itself.
fn extends_a_list(path: &str, old: &Places) -> bool {
    let Some((head, alternatives)) = path.rsplit_once(']') else { return false };
    let Some((list, index)) = head.rsplit_once('[') else { return false };
    let is_element = index.parse::<usize>().is_ok()
        && (alternatives.is_empty() || alternatives.starts_with(" (else "));
    // The element may be an `else` itself, which adds to the name that its list has.
    let of_list = [Some(alternatives), alternatives.rsplit_once(" (else ").map(|(outer, _)| outer)];
    let is_old = |suffix: &str| old.contains_key(&format!("{list}{suffix}"));
    is_element && (list.is_empty() || of_list.into_iter().flatten().any(is_old))
}
