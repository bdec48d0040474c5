//! Changes to a code's details, and to what is inside them.

use super::log::{Log, paired};
use super::phrase::{Phrase, phrase};
use crate::generate::export::manifest::document::{DetailRecord, OR, Record};
use crate::generate::export::shape::{Difference, Kind};

const RESTORE_TYPE: &str = "restore its type, and add a new detail for the new one";
const KEEP_SENDING: &str = "keep sending it, and add a new code for the case without it";

impl Log<'_> {
    pub(super) fn details(&mut self, code: &Phrase, old: &Record, new: &Record) {
        for (key, was, is) in paired(&old.details, &new.details) {
            let detail = phrase!("The detail {} of {}", key, code);
            let Some(was) = was else {
                if old.issues && new.beside_issues.contains_key(key) {
                    self.hides_issues(&detail);
                } else {
                    self.compatible(phrase!("{} is new", &detail));
                }
                continue;
            };
            let Some(is) = is else {
                let remedy = format!("restore it, or keep the key with `detail = {key:?}`");
                self.breaking(phrase!("{} was removed", &detail), &remedy);
                continue;
            };
            if !self.old.places_detail(old, key) && self.new.places_detail(new, key) {
                let remedy = format!("remove `detail({key:?})` from the envelope");
                self.breaking(
                    phrase!("{} has moved out of `..details`", &detail).or_for_users(phrase!(
                        "{} has moved to another place in the body",
                        &detail
                    )),
                    &remedy,
                );
            }
            self.detail_type(code, key, was, is);
            match (was.optional, is.optional) {
                (false, true) if old.fallback.is_empty() && !new.fallback.is_empty() => self
                    .breaking(
                        phrase!(
                            "{} became optional, as a `fallback` is sent without details",
                            &detail
                        )
                        .or_for_users(phrase!("{} became optional", &detail)),
                        "move `fallback` to another variant",
                    ),
                (false, true) => {
                    self.breaking(phrase!("{} became optional", &detail), KEEP_SENDING)
                }
                (true, false) => self.compatible(phrase!("{} is now always sent", &detail)),
                _ => {}
            }
        }
    }

    pub(super) fn hides_issues(&mut self, subject: &Phrase) {
        self.breaking(
            phrase!("{} is new, and hides the issues of a field with its name", subject),
            "remove it, and add a new code that has it",
        );
    }

    fn detail_type(&mut self, code: &Phrase, key: &str, old: &DetailRecord, new: &DetailRecord) {
        let (was, is) = (&old.json_type, &new.json_type);
        // Shapes see through a newtype, but the outlines of ordinary types are plainer to read.
        let is_ordinary = !was.contains("any") && !is.contains("any");
        match old.shape.as_ref().zip(new.shape.as_ref()) {
            Some((old, new)) if was == is || !is_ordinary => {
                for difference in new.differences_since(old) {
                    self.difference(code, key, difference);
                }
            }
            _ if was == is => {}
            _ => {
                let kind = Kind::Retyped { was: was.clone(), is: is.clone() };
                self.difference(code, key, Difference { path: String::new(), kind });
            }
        }
    }

    fn difference(&mut self, code: &Phrase, key: &str, Difference { path, kind }: Difference) {
        let detail = phrase!("The detail {} of {}", &format!("{key}{path}"), code);
        match kind {
            Kind::Removed => self.breaking(phrase!("{} was removed", &detail), "restore it"),
            Kind::Optional => self.breaking(phrase!("{} became optional", &detail), KEEP_SENDING),
            Kind::Retyped { was, is } => {
                self.breaking(
                    phrase!("{} changed from {} to {}", &detail, json_types(&was), json_types(&is)),
                    RESTORE_TYPE,
                );
            }
            Kind::Widened(case) => {
                self.breaking(
                    phrase!("{} may now be {}", &detail, json_types(&case)),
                    RESTORE_TYPE,
                );
            }
            Kind::Unlimited(limit) => {
                self.breaking(phrase!("{} no longer keeps to {}", &detail, &limit), RESTORE_TYPE);
            }
            Kind::Unexpected => self.breaking(
                phrase!("{} is new, in an object whose schema has no room for it", &detail),
                "remove it, and add a new detail that has it",
            ),
            Kind::Added => self.compatible(phrase!("{} is new", &detail)),
            Kind::Required => self.compatible(phrase!("{} is now always sent", &detail)),
            Kind::Narrowed => self.compatible(phrase!("{} now has fewer possible values", &detail)),
        }
    }
}

/// A manifest names a range of integers by its Rust type, such as `u32`, which users may not know.
fn json_types(names: &str) -> Phrase {
    let for_users = |name: &str| {
        let (sign, bits) = name.split_at_checked(1).unwrap_or_default();
        match (sign, bits.parse::<u16>()) {
            ("u", Ok(bits)) => phrase!("an unsigned {}-bit integer", bits),
            ("i", Ok(bits)) => phrase!("a signed {}-bit integer", bits),
            _ => name.into(),
        }
    };
    Phrase::from(names).or_for_users(Phrase::any_of(names.split(OR).map(for_users)))
}
