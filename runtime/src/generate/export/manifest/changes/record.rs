//! Changes to what one code promises at one status.

use super::log::{Category, Change, Log, paired};
use super::phrase::{Phrase, phrase};
use crate::generate::export::manifest::document::{RETRY_AFTER, Record, Sent};

impl Log<'_> {
    /// Compares what all variants with this code and status have in common, and then each variant.
    pub(super) fn group(&mut self, code: &Phrase, old: &Record, new: &Record) {
        let start = self.changes.len();
        self.record(code, old, new);
        let is_shared = !(old.variants.is_empty() && new.variants.is_empty());
        let is_reported = self.changes[start..].iter().any(Change::is_breaking);
        if is_shared && self.has_format_2() && !is_reported {
            self.first_variant(code, &old.each_variant()[0], &new.each_variant()[0]);
            self.variants(code, old, new, self.changes.len() == start);
        }
    }

    fn first_variant(&mut self, code: &Phrase, old: &Record, new: &Record) {
        let remedy = format!("a client goes by the first, so put `{}` first again", old.variant);
        let (was, is) = (&old.retry, &new.retry);
        if was != is {
            let fact =
                phrase!("The retry class that is read for {} changed from {} to {}", code, was, is);
            self.breaking(fact, &remedy);
        }
        if old.issues && !new.issues {
            self.breaking(phrase!("The issues of {} are no longer expected", code), &remedy);
        }
    }

    /// The old schema lists a body for each old variant, so each new variant must be compatible
    /// with one of those. The changes are reported against the closest.
    fn variants(&mut self, code: &Phrase, old: &Record, new: &Record, is_silent: bool) {
        for is in new.each_variant() {
            let trial = |was: &Record| {
                let mut log = Log { code: self.code, ..Log::new(self.old, self.new) };
                let variant = Phrase::from(&is.variant).or_for_users(phrase!("in some cases"));
                log.record(&phrase!("{} ({})", code, variant), was, is);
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

    fn record(&mut self, code: &Phrase, old: &Record, new: &Record) {
        if old.numeric != new.numeric {
            let kind = match new.numeric {
                true => phrase!("a number, not as text"),
                false => phrase!("text, not as a number"),
            };
            let remedy = format!("write `code = {}`", old.literal());
            self.breaking(phrase!("The code {} is now sent as {}", code, &kind), &remedy);
        }
        match (old.status_varies, new.status_varies) {
            (false, true) => self.breaking(
                phrase!("The status of {} may now vary", code),
                "remove the `status` field, and add a new code that has it",
            ),
            (true, false) => self.compatible(phrase!("The status of {} no longer varies", code)),
            _ => {}
        }
        if old.retry != new.retry {
            let (was, is) = (&old.retry, &new.retry);
            self.breaking(
                phrase!("The retry class of {} changed from {} to {}", code, was, is),
                "restore it with `retry`, and add a new code for the new class",
            );
        }
        self.grpc_code(code, old, new);
        self.own_envelope(code, old, new);
        self.details(code, old, new);
        self.issues(code, old, new);
        for name in old.headers.difference(&new.headers) {
            self.breaking(phrase!("The header {} of {} was removed", name, code), "restore it");
        }
        for name in new.headers.difference(&old.headers) {
            let fact = phrase!("The header {} of {} is new", name, code);
            let mut places =
                old.envelope.as_ref().map_or(&self.old.headers, |it| &it.headers).keys();
            if places.any(|place| place.split(' ').next() == Some(name)) {
                let usual = phrase!("the envelope's").or_for_users(phrase!("its usual value"));
                self.breaking(phrase!("{}, and replaces {}", fact, usual), "give it another name");
            } else {
                self.compatible(fact);
            }
        }
        if old.headers.contains(RETRY_AFTER) && new.headers.contains(RETRY_AFTER) {
            self.wait(code, old, new);
        }
        self.tags(code, old, new);
        if old.deprecated != new.deprecated {
            let (category, fact) = match new.deprecated {
                true => (
                    Category::DeprecatedCode,
                    phrase!("The code {} is now deprecated", code)
                        .or_for_users(phrase!("{} is deprecated, and still sent", code)),
                ),
                false => (Category::Other, phrase!("The code {} is no longer deprecated", code)),
            };
            self.push(category, fact, "update the manifest, and tell your clients");
        }
    }

    fn issues(&mut self, code: &Phrase, old: &Record, new: &Record) {
        let beside = || new.beside_issues.iter();
        match (old.issues, new.issues) {
            (true, false) => self.breaking(
                phrase!("The code {} lost its issues", code),
                "restore the `issues` field",
            ),
            (false, true) => match beside().find(|(_, when)| **when == Sent::Sometimes) {
                Some((key, _)) => self.breaking(
                    phrase!(
                        "The new issues of {} may stand under {} while that is absent",
                        code,
                        key
                    ),
                    "add a new code for the case with issues",
                ),
                None => self.compatible(
                    phrase!("The `issues` field of {} is new", code)
                        .or_for_users(phrase!("The code {} may now come with issues", code)),
                ),
            },
            (true, true) if self.has_format_2() => {
                // A bare error brings a wait of its own, but has no issues to hide.
                let is_by_fallback = old.fallback != new.fallback && old.wait == new.wait;
                let is_new = |key: &&String| {
                    !(old.beside_issues.contains_key(*key) || new.details.contains_key(*key))
                };
                for key in new.beside_issues.keys().filter(is_new).filter(|_| !is_by_fallback) {
                    self.hides_issues(&phrase!("The member {} of {}", key, code));
                }
            }
            _ => {}
        }
    }

    fn wait(&mut self, code: &Phrase, old: &Record, new: &Record) {
        match (old.wait, new.wait) {
            (Some(Sent::Always), Some(Sent::Sometimes)) => self.breaking(
                phrase!("The wait that the envelope sends with {} became optional", code)
                    .or_for_users(phrase!(
                        "The time to wait in a response with {} became optional",
                        code
                    )),
                "keep a constant `retry_after` for when the field gives none",
            ),
            (Some(Sent::Sometimes), Some(Sent::Always)) => {
                self.compatible(phrase!("The wait of {} is now always sent", code));
            }
            _ => {}
        }
        if old.retry_after_date != new.retry_after_date {
            let form =
                if new.retry_after_date { phrase!("may now be") } else { phrase!("is no longer") };
            self.breaking(
                phrase!("The header {} of {} {} a date", RETRY_AFTER, code, &form),
                "restore the type of the `retry_after` field",
            );
        }
    }

    fn tags(&mut self, code: &Phrase, old: &Record, new: &Record) {
        for (name, was, is) in paired(&old.tags, &new.tags) {
            let tag = phrase!("The tag {} of {}", name, code);
            match (was, is) {
                (Some(_), None) => {
                    self.breaking(phrase!("{} is no longer sent", &tag), "restore it")
                }
                (Some(was), Some(is)) if was != is => {
                    self.breaking(phrase!("{} changed from {} to {}", &tag, was, is), "restore it");
                }
                (None, _) => self.compatible(phrase!("{} is new", &tag)),
                _ => {}
            }
        }
    }
}
