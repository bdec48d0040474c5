//! The constant data that drives a module's parser, in either language.

use super::{Code, Field, quoted};
use crate::catalog::{Catalog, DetailType, Entry, Fallback};
use crate::envelope::parts::{Holds, Part, Scope, Step};
use crate::envelope::{Slot, Value};

/// How a language writes constants.
pub(super) struct Syntax {
    /// Takes the name of the record's type, and its fields.
    pub(super) record: fn(&str, &[(&str, String)]) -> String,
    pub(super) truth: &'static str,
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn path(steps: &[Step]) -> String {
    list(steps.iter().filter_map(|step| match step {
        Step::Key(key) => Some(quoted(key)),
        Step::Index(index) | Step::Floating(index) => Some(index.to_string()),
        Step::EachIssue | Step::Header(_) => None,
    }))
}

impl Syntax {
    /// Leaves out the fields that are `None`.
    fn record(&self, name: &str, fields: &[(&str, Option<String>)]) -> String {
        let given = fields.iter().filter_map(|(name, value)| Some((*name, value.clone()?)));
        (self.record)(name, &given.collect::<Vec<_>>())
    }

    fn flag(&self, is_set: bool) -> Option<String> {
        is_set.then(|| self.truth.to_owned())
    }

    /// A row for each code.
    pub(super) fn codes(&self, catalog: &Catalog, codes: &[Code]) -> Vec<String> {
        let parts = catalog.envelope().parts();
        let has = |slot| parts.iter().any(|part| part.holds == Holds::Value(Value::Slot(slot)));
        // In plain RFC 9457, the link is all that names the error.
        let is_known_by_link = !has(Slot::Code) && has(Slot::DocsUrl) && catalog.docs_url.len() > 1;
        let row = |code: &Code| {
            let link = is_known_by_link.then(|| catalog.docs_url(code.entries[0])).flatten();
            let details = code.details.iter().map(|field| self.detail(field));
            self.record(
                "Code",
                &[
                    ("code", Some(code.literal.clone())),
                    ("cases", Some(list(code.entries.iter().map(|entry| self.case(entry))))),
                    ("details", (!code.details.is_empty()).then(|| list(details))),
                    ("link", link.as_deref().map(quoted)),
                ],
            )
        };
        codes.iter().map(row).collect()
    }

    fn case(&self, entry: &Entry) -> String {
        self.record(
            "Case",
            &[
                ("status", Some(entry.status().as_str().to_owned())),
                ("retry", Some(quoted(entry.retry().as_str()))),
                ("fallback", self.flag(entry.fallback() == Some(Fallback::Class))),
                ("harmless", self.flag(entry.no_effect())),
                ("issues", self.flag(entry.has_issues())),
                ("friendly", entry.user_message().map(quoted)),
            ],
        )
    }

    fn detail(&self, field: &Field) -> String {
        let (mut words, mut rest) = (Vec::new(), Some(field.json_type));
        while let Some(json_type) = rest {
            let (word, inner) = match json_type {
                DetailType::Any => ("any", None),
                DetailType::Boolean => ("boolean", None),
                DetailType::Integer => ("integer", None),
                DetailType::Number => ("number", None),
                DetailType::String => ("string", None),
                DetailType::List(inner) => ("list", Some(*inner)),
                DetailType::Map(inner) => ("map", Some(*inner)),
                DetailType::Nullable(inner) => ("nullable", Some(*inner)),
            };
            words.push(quoted(word));
            rest = inner;
        }
        self.record(
            "Detail",
            &[
                ("key", Some(quoted(field.key))),
                ("kind", Some(list(words))),
                ("required", self.flag(field.is_required)),
            ],
        )
    }

    /// A row for each place in the envelope that a client reads.
    pub(super) fn places(&self, catalog: &Catalog) -> Vec<String> {
        let parts = catalog.envelope().parts();
        let mut rows: Vec<_> = parts.iter().filter_map(|part| self.place(part, &parts)).collect();

        let mut holders: Vec<&[Step]> = Vec::new();
        for part in parts.iter().filter(|part| part.scope == Scope::FirstIssue) {
            // What a member of the first issue holds comes after that member.
            let is_member = |outer: &&Part| outer.scope == Scope::FirstIssue;
            let holder = &part.path[..part.path.len() - 1];
            let is_inside = parts.iter().filter(is_member).any(|outer| outer.path == holder);
            if !is_inside && !holders.contains(&holder) {
                holders.push(holder);
            }
        }
        for holder in holders {
            let members = || keyed(&parts, holder).filter(|(_, it)| it.scope == Scope::FirstIssue);
            let keys = members().map(|(key, _)| quoted(key));
            let required = members().filter(|(_, it)| !it.is_optional).map(|(key, _)| quoted(key));
            rows.push(self.record(
                "Place",
                &[
                    ("holds", Some(quoted("first_issue"))),
                    ("path", Some(path(holder))),
                    ("keys", Some(list(keys))),
                    ("required", Some(list(required))),
                    ("inner", Some(self.issue_slots(&parts, holder, Scope::FirstIssue))),
                ],
            ));
        }
        rows
    }

    fn place(&self, part: &Part, parts: &[Part]) -> Option<String> {
        let declared = || keyed(parts, &part.path).filter(|(_, it)| it.scope == Scope::Error);
        let (mut name, mut keys, mut inner) = (None, None, None);
        let holds = match part.holds {
            Holds::Value(Value::Slot(Slot::Status | Slot::StatusString)) => return None,
            Holds::Value(Value::Slot(slot)) => slot.name(),
            Holds::Value(Value::Tag(tag)) => {
                name = Some(quoted(tag));
                "tag"
            }
            Holds::Value(Value::Issues(_)) => {
                inner = Some(self.issue_slots(parts, &part.path, Scope::EachIssue));
                "issues"
            }
            Holds::Value(_) => return None,
            Holds::Details | Holds::DetailsAsText => {
                keys = Some(list(declared().map(|(key, _)| quoted(key))));
                "details"
            }
            Holds::ByField { pathless_key, lists_all } => {
                // While an optional member is absent, an invalid field may have its key.
                let is_taken = |it: &Part| !it.is_optional || resembles_messages(it, lists_all);
                let taken = declared().filter(|(_, it)| is_taken(it));
                keys = Some(list(taken.map(|(key, _)| quoted(key))));
                name = Some(quoted(pathless_key));
                if lists_all { "messages_by_field" } else { "message_by_field" }
            }
        };
        let (holds, path) = (Some(quoted(holds)), Some(path(&part.path)));
        let fields =
            [("holds", holds), ("path", path), ("name", name), ("keys", keys), ("inner", inner)];
        Some(self.record("Place", &fields))
    }

    /// The places of an issue's slots, with their paths from `holder` on.
    fn issue_slots(&self, parts: &[Part], holder: &[Step], scope: Scope) -> String {
        list(parts.iter().filter(|part| part.scope == scope).filter_map(|part| {
            let Holds::Value(Value::IssueSlot(slot)) = part.holds else { return None };
            let path = path(part.path.strip_prefix(holder)?);
            Some(
                self.record("Place", &[("holds", Some(quoted(slot.name()))), ("path", Some(path))]),
            )
        }))
    }
}

/// The members of the object at `holder` that have a key of their own.
fn keyed<'a>(parts: &'a [Part], holder: &'a [Step]) -> impl Iterator<Item = (&'a str, &'a Part)> {
    parts.iter().filter_map(move |part| match (part.holds, part.path.strip_prefix(holder)?) {
        (Holds::Value(_), &[Step::Key(key)]) => Some((key, part)),
        _ => None,
    })
}

fn resembles_messages(part: &Part, lists_all: bool) -> bool {
    match part.holds {
        Holds::Value(Value::Slot(Slot::RetryAfter | Slot::RetryAfterMs)) => false,
        Holds::Value(Value::Object(_) | Value::Issues(_)) => false,
        Holds::Value(Value::Array(_)) => lists_all,
        Holds::Value(Value::Slot(_) | Value::Tag(_)) => !lists_all,
        _ => true,
    }
}
