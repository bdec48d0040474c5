//! Changes to the catalog's envelope, and to a variant's own.

use super::log::{Log, paired};
use crate::generate::export::manifest::document::{EnvelopeRecord, Places, Record};

impl Log<'_> {
    pub(super) fn shared_envelope(&mut self) {
        self.envelope("", &self.old.shared_envelope(), &self.new.shared_envelope());
        if let (Some(was), Some(is)) = (&self.old.type_url, &self.new.type_url)
            && was != is
        {
            self.breaking(
                format!("The link that identifies an error changed from `{was}` to `{is}`"),
                "restore `docs_url`, and let the old address redirect",
            );
        }
    }

    pub(super) fn own_envelope(&mut self, code: &str, old: &Record, new: &Record) {
        if old.envelope.is_none() && new.envelope.is_none() && old.alternatives == new.alternatives
        {
            return;
        }
        let was = old.envelope.clone().unwrap_or_else(|| self.old.shared_envelope());
        let is = new.envelope.clone().unwrap_or_else(|| self.new.shared_envelope());
        if old.envelope.is_some() || new.envelope.is_some() {
            self.envelope(&format!(" of {code}"), &was, &is);
        }
        for place in new.alternatives.symmetric_difference(&old.alternatives) {
            // A whole place that came or went is reported as a change to the envelope.
            let is_old = old.alternatives.iter().any(|other| choice(other) == choice(place));
            let Some(value) = is.holds(place).filter(|_| is_old) else { continue };
            let sent = format!("`{value}` as `{place}`");
            if new.alternatives.contains(place) {
                self.breaking(
                    format!("The code {code} may now send {sent}, in place of another alternative"),
                    "undo that, and add a new code for the new form",
                );
            } else {
                self.added(format!("The code {code} no longer sends {sent}"));
            }
        }
    }

    /// `whose` continues the name of a part, where the envelope is one code's.
    fn envelope(&mut self, whose: &str, old: &EnvelopeRecord, new: &EnvelopeRecord) {
        let (was, is) = (&old.content_type, &new.content_type);
        if was != is {
            let fact = format!("The content type{whose} changed from `{was}` to `{is}`");
            self.breaking(fact, "restore it");
        }
        if old.status_line != new.status_line {
            let [was, is] = [old.status_line, new.status_line]
                .map(|line| line.map_or_else(|| "the error's own".to_owned(), |it| it.to_string()));
            let fact = format!("The status line{whose} changed from {was} to {is}");
            self.breaking(fact, "restore the envelope's `#[status]`");
        }
        self.places("member", whose, &old.members, &new.members);
        self.places("header", whose, &old.headers, &new.headers);
    }

    fn places(&mut self, kind: &str, whose: &str, old: &Places, new: &Places) {
        for (path, was, is) in paired(old, new) {
            let place = format!("The envelope's {kind} `{path}`{whose}");
            match (was, is) {
                (Some(was), None) => self.breaking(
                    format!("{place} (`{was}`) is no longer sent"),
                    &format!("restore it, also beside a {kind} that replaces it"),
                ),
                (Some(was), Some(is)) if was != is => self.breaking(
                    format!("{place} changed from `{was}` to `{is}`"),
                    &format!("restore it, and add a new {kind} for the new value"),
                ),
                (None, _) if extends_a_list(path, old) => self.breaking(
                    format!("{place} is a new element, of a list whose schema has no room for it"),
                    "remove it, and add a new member for it",
                ),
                (None, _) => self.added(format!("{place} is new")),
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
