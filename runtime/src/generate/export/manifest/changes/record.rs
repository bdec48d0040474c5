//! Changes to what one code promises at one status.

use super::log::{Change, Log, paired};
use crate::generate::export::manifest::document::{RETRY_AFTER, Record, Sent};

impl Log<'_> {
    /// Compares what all variants with this code and status have in common, and then each variant.
    pub(super) fn group(&mut self, code: &str, old: &Record, new: &Record) {
        let start = self.changes.len();
        self.record(code, old, new);
        let is_shared = !(old.variants.is_empty() && new.variants.is_empty());
        let is_reported = self.changes[start..].iter().any(Change::is_breaking);
        if is_shared && self.has_format_2() && !is_reported {
            self.first_variant(code, &old.each_variant()[0], &new.each_variant()[0]);
            self.variants(code, old, new, self.changes.len() == start);
        }
    }

    fn first_variant(&mut self, code: &str, old: &Record, new: &Record) {
        let remedy = format!("a client goes by the first, so put `{}` first again", old.variant);
        let (was, is) = (&old.retry, &new.retry);
        if was != is {
            let fact =
                format!("The retry class that is read for {code} changed from `{was}` to `{is}`");
            self.breaking(fact, &remedy);
        }
        if old.issues && !new.issues {
            self.breaking(format!("The issues of {code} are no longer expected"), &remedy);
        }
    }

    /// The old schema lists a body for each old variant, so each new variant must be compatible
    /// with one of those. The changes are reported against the closest.
    fn variants(&mut self, code: &str, old: &Record, new: &Record, is_silent: bool) {
        for is in new.each_variant() {
            let trial = |was: &Record| {
                let mut log = Log { code: self.code, ..Log::new(self.old, self.new) };
                log.record(&format!("{code} (`{}`)", is.variant), was, is);
                let breaks = log.changes.iter().filter(|change| change.is_breaking()).count();
                ((breaks > 0, was.variant != is.variant && breaks > 0, log.changes.len()), log)
            };
            let trials = old.each_variant().iter().map(trial);
            if let Some(((is_breaking, ..), closest)) = trials.min_by_key(|(distance, _)| *distance)
                && (is_breaking || is_silent)
            {
                self.changes.extend(closest.changes);
            }
        }
    }

    fn record(&mut self, code: &str, old: &Record, new: &Record) {
        if old.numeric != new.numeric {
            let kind = if new.numeric { "a number, not as text" } else { "text, not as a number" };
            let remedy = format!("write `code = {}`", old.literal());
            self.breaking(format!("The code {code} is now sent as {kind}"), &remedy);
        }
        match (old.status_varies, new.status_varies) {
            (false, true) => self.breaking(
                format!("The status of {code} may now vary"),
                "remove the `status` field, and add a new code that has it",
            ),
            (true, false) => self.added(format!("The status of {code} no longer varies")),
            _ => {}
        }
        if old.retry != new.retry {
            let (was, is) = (&old.retry, &new.retry);
            self.breaking(
                format!("The retry class of {code} changed from `{was}` to `{is}`"),
                "restore it with `retry`, and add a new code for the new class",
            );
        }
        self.own_envelope(code, old, new);
        self.details(code, old, new);
        self.issues(code, old, new);
        for name in old.headers.difference(&new.headers) {
            self.breaking(format!("The header `{name}` of {code} was removed"), "restore it");
        }
        for name in new.headers.difference(&old.headers) {
            let fact = format!("The header `{name}` of {code} is new");
            let mut places =
                old.envelope.as_ref().map_or(&self.old.headers, |it| &it.headers).keys();
            if places.any(|place| place.split(' ').next() == Some(name)) {
                self.breaking(fact + ", and replaces the envelope's", "give it another name");
            } else {
                self.added(fact);
            }
        }
        if old.headers.contains(RETRY_AFTER) && new.headers.contains(RETRY_AFTER) {
            self.wait(code, old, new);
        }
        self.tags(code, old, new);
        if old.deprecated != new.deprecated {
            let state = if new.deprecated { "now" } else { "no longer" };
            let advice = "update the manifest, and tell your clients";
            self.compatible(format!("The code {code} is {state} deprecated"), advice);
        }
    }

    fn issues(&mut self, code: &str, old: &Record, new: &Record) {
        let beside = || new.beside_issues.iter();
        match (old.issues, new.issues) {
            (true, false) => self
                .breaking(format!("The code {code} lost its issues"), "restore the `issues` field"),
            (false, true) => match beside().find(|(_, when)| **when == Sent::Sometimes) {
                Some((key, _)) => self.breaking(
                    format!(
                        "The new issues of {code} may stand under `{key}` while that is absent"
                    ),
                    "add a new code for the case with issues",
                ),
                None => self.added(format!("The `issues` field of {code} is new")),
            },
            (true, true) if self.has_format_2() => {
                // A bare error brings a wait of its own, but has no issues to hide.
                let is_by_fallback = old.fallback != new.fallback && old.wait == new.wait;
                let is_new = |key: &&String| {
                    !(old.beside_issues.contains_key(*key) || new.details.contains_key(*key))
                };
                for key in new.beside_issues.keys().filter(is_new).filter(|_| !is_by_fallback) {
                    self.hides_issues(&format!("The member `{key}` of {code}"));
                }
            }
            _ => {}
        }
    }

    fn wait(&mut self, code: &str, old: &Record, new: &Record) {
        match (old.wait, new.wait) {
            (Some(Sent::Always), Some(Sent::Sometimes)) => self.breaking(
                format!("The wait that the envelope sends with {code} became optional"),
                "keep a constant `retry_after` for when the field gives none",
            ),
            (Some(Sent::Sometimes), Some(Sent::Always)) => {
                self.added(format!("The wait of {code} is now always sent"));
            }
            _ => {}
        }
        if old.retry_after_date != new.retry_after_date {
            let form = if new.retry_after_date { "may now be" } else { "is no longer" };
            self.breaking(
                format!("The header `{RETRY_AFTER}` of {code} {form} a date"),
                "restore the type of the `retry_after` field",
            );
        }
    }

    fn tags(&mut self, code: &str, old: &Record, new: &Record) {
        for (name, was, is) in paired(&old.tags, &new.tags) {
            let tag = format!("The tag `{name}` of {code}");
            match (was, is) {
                (Some(_), None) => self.breaking(format!("{tag} is no longer sent"), "restore it"),
                (Some(was), Some(is)) if was != is => {
                    self.breaking(format!("{tag} changed from `{was}` to `{is}`"), "restore it");
                }
                (None, _) => self.added(format!("{tag} is new")),
                _ => {}
            }
        }
    }
}
