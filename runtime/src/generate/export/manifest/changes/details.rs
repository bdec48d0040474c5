//! Changes to a code's details, and to what is inside them.

use super::log::{Log, paired};
use crate::generate::export::manifest::document::{DetailRecord, Record};
use crate::generate::export::shape::{Difference, Kind};

const RESTORE_TYPE: &str = "restore its type, and add a new detail for the new one";
const KEEP_SENDING: &str = "keep sending it, and add a new code for the case without it";

impl Log<'_> {
    pub(super) fn details(&mut self, code: &str, old: &Record, new: &Record) {
        for (key, was, is) in paired(&old.details, &new.details) {
            let detail = format!("The detail `{key}` of {code}");
            let Some(was) = was else {
                if old.issues && new.beside_issues.contains_key(key) {
                    self.hides_issues(&detail);
                } else {
                    self.added(format!("{detail} is new"));
                }
                continue;
            };
            let Some(is) = is else {
                let remedy = format!("restore it, or keep the key with `detail = {key:?}`");
                self.breaking(format!("{detail} was removed"), &remedy);
                continue;
            };
            if !self.old.places_detail(old, key) && self.new.places_detail(new, key) {
                let remedy = format!("remove `detail({key:?})` from the envelope");
                self.breaking(format!("{detail} has moved out of `..details`"), &remedy);
            }
            self.detail_type(code, key, was, is);
            match (was.optional, is.optional) {
                (false, true) if old.fallback.is_empty() && !new.fallback.is_empty() => self
                    .breaking(
                        format!(
                            "{detail} became optional, as a `fallback` is sent without details"
                        ),
                        "move `fallback` to another variant",
                    ),
                (false, true) => self.breaking(format!("{detail} became optional"), KEEP_SENDING),
                (true, false) => self.added(format!("{detail} is now always sent")),
                _ => {}
            }
        }
    }

    pub(super) fn hides_issues(&mut self, subject: &str) {
        self.breaking(
            format!("{subject} is new, and hides the issues of a field with its name"),
            "remove it, and add a new code that has it",
        );
    }

    fn detail_type(&mut self, code: &str, key: &str, old: &DetailRecord, new: &DetailRecord) {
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

    fn difference(&mut self, code: &str, key: &str, Difference { path, kind }: Difference) {
        let detail = format!("The detail `{key}{path}` of {code}");
        match kind {
            Kind::Removed => self.breaking(format!("{detail} was removed"), "restore it"),
            Kind::Optional => self.breaking(format!("{detail} became optional"), KEEP_SENDING),
            Kind::Retyped { was, is } => {
                self.breaking(format!("{detail} changed from `{was}` to `{is}`"), RESTORE_TYPE);
            }
            Kind::Widened(case) => {
                self.breaking(format!("{detail} may now be `{case}`"), RESTORE_TYPE);
            }
            Kind::Unlimited(limit) => {
                self.breaking(format!("{detail} no longer keeps to `{limit}`"), RESTORE_TYPE);
            }
            Kind::Unexpected => self.breaking(
                format!("{detail} is new, in an object whose schema has no room for it"),
                "remove it, and add a new detail that has it",
            ),
            Kind::Added => self.added(format!("{detail} is new")),
            Kind::Required => self.added(format!("{detail} is now always sent")),
            Kind::Narrowed => self.added(format!("{detail} now has fewer possible values")),
        }
    }
}
