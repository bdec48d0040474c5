//! A catalog's codes and plans as the constant data that drives a module's parser.

use super::{Code, quoted};
use crate::decode::plan::{
    Fact, Holds, IssueList, Kind, OpenObject, Place, Plan, Plans, Step, Test,
};
use crate::model::catalog::{Catalog, Detail, DetailType, Entry, Fallback};

/// How a language writes constants.
pub(super) struct Syntax {
    /// Takes the name of the record's type, and its fields.
    pub(super) record: fn(&str, &[(&str, String)]) -> String,
    pub(super) truth: &'static str,
    pub(super) indent: &'static str,
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

/// `None` for a list without items.
fn filled(items: impl IntoIterator<Item = String>) -> Option<String> {
    Some(list(items)).filter(|list| list != "[]")
}

fn texts(all: &[&str]) -> Option<String> {
    filled(all.iter().copied().map(quoted))
}

fn skipped(counts: [usize; 2]) -> Option<String> {
    (counts != [0, 0]).then(|| list(counts.map(|count| count.to_string())))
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
        let plans = Plans::of(catalog);
        let asked = plans.facts();
        let row = |code: &Code| {
            let case = |entry: &&Entry| {
                self.case(entry, plans.position_of(catalog.envelope_of(entry)), &asked)
            };
            self.record(
                "Code",
                &[
                    ("code", Some(code.literal.clone())),
                    ("cases", Some(list(code.entries.iter().map(case)))),
                    ("link", plans.link_to(catalog, code.entries[0]).as_deref().map(quoted)),
                ],
            )
        };
        codes.iter().map(row).collect()
    }

    fn case(&self, entry: &Entry, plan: usize, asked: &[Fact]) -> String {
        let facts = asked.iter().filter(|it| **it != Fact::Always && it.is_true_of(Some(entry)));
        self.record(
            "Case",
            &[
                ("status", Some(entry.status().as_str().to_owned())),
                ("retry", Some(quoted(entry.retry().as_str()))),
                ("fallback", self.flag(entry.fallback() == Some(Fallback::Class))),
                ("varies", self.flag(entry.status_varies())),
                ("harmless", self.flag(entry.no_effect())),
                ("issues", self.flag(entry.has_issues())),
                ("friendly", entry.user_message().map(quoted)),
                ("details", filled(entry.details().iter().map(|it| self.detail(it, entry)))),
                ("plan", (plan > 0).then(|| plan.to_string())),
                ("facts", filled(facts.map(fact))),
            ],
        )
    }

    fn detail(&self, detail: &Detail, entry: &Entry) -> String {
        let (mut words, mut rest) = (Vec::new(), Some(detail.value_type()));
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
                ("key", Some(quoted(detail.key()))),
                ("kind", Some(list(words))),
                ("required", self.flag(detail.is_always_sent_with(entry))),
            ],
        )
    }

    /// A row for each envelope, in the order in which they are tried.
    pub(super) fn plans(&self, catalog: &Catalog) -> Vec<String> {
        let row = |plan: &Plan| {
            self.record(
                "Plan",
                &[
                    ("places", Some(self.lines(plan.places.iter().map(|it| self.place(it))))),
                    ("lists", Some(self.lines(plan.lists.iter().map(|it| self.issue_list(it))))),
                    ("objects", Some(self.lines(plan.objects.iter().map(|it| self.object(it))))),
                    ("text", self.flag(plan.is_plain_text)),
                    ("success", self.flag(plan.has_status_line)),
                ],
            )
        };
        Plans::of(catalog).all.iter().map(row).collect()
    }

    /// A list inside a row, with a line for each item.
    fn lines(&self, items: impl Iterator<Item = String>) -> String {
        let indent = self.indent;
        let lines: String = items.map(|item| format!("{indent}{indent}{item},\n")).collect();
        if lines.is_empty() { "[]".to_owned() } else { format!("[\n{lines}{indent}]") }
    }

    fn place(&self, place: &Place) -> String {
        let (mut name, mut skip, mut is_omitted) = (None, None, false);
        match place.holds {
            Holds::Tag(tag) => name = Some(quoted(tag)),
            Holds::Detail { key, is_missing_if_empty } => {
                (name, is_omitted) = (Some(quoted(key)), is_missing_if_empty);
            }
            Holds::IssuePath(counts) => skip = skipped(counts),
            _ => {}
        }
        self.record(
            "Place",
            &[
                ("holds", Some(quoted(word(place.holds)))),
                ("path", Some(self.path(&place.path))),
                ("header", place.header.map(|name| quoted(&name.to_ascii_lowercase()))),
                ("name", name),
                ("skip", skip),
                ("omitted", self.flag(is_omitted)),
            ],
        )
    }

    fn places(&self, places: &[Place]) -> Option<String> {
        Some(list(places.iter().map(|place| self.place(place))))
    }

    fn issue_list(&self, issues: &IssueList) -> String {
        let path = Some(self.path(&issues.path));
        self.record("IssueList", &[("path", path), ("places", self.places(&issues.places))])
    }

    fn object(&self, object: &OpenObject) -> String {
        let first = object.first_issue.as_ref().map(|it| {
            let (places, keys) = (self.places(&it.places), texts(&it.keys));
            let fields = [("places", places), ("keys", keys), ("required", texts(&it.required))];
            self.record("FirstIssue", &fields)
        });
        let by_field = object.by_field.as_ref().map(|it| {
            let (pathless, lists) = (Some(quoted(it.pathless_key)), self.flag(it.lists_all));
            let fields = [("pathless", pathless), ("lists", lists), ("taken", texts(&it.taken))];
            self.record("ByField", &fields)
        });
        self.record(
            "OpenObject",
            &[
                ("path", Some(self.path(&object.path))),
                ("keys", texts(&object.keys)),
                ("first", first),
                ("fields", by_field),
                ("details", self.flag(object.has_details)),
                ("text", self.flag(object.is_text)),
            ],
        )
    }

    fn path(&self, steps: &[Step]) -> String {
        list(steps.iter().map(|step| match step {
            Step::Key(key) => quoted(key),
            Step::Index(index) => index.to_string(),
            Step::ListSelector(among) => self.record(
                "Among",
                &[
                    ("tests", self.tests(&among.tests)),
                    ("nth", Some(among.index.to_string())),
                    ("least", Some(among.least.to_string())),
                    ("skip", skipped(among.skip)),
                ],
            ),
            Step::Fork(fork) => self.record(
                "Fork",
                &[
                    ("side", Some(quoted(if fork.wants_left { "left" } else { "right" }))),
                    ("left", self.tests(&fork.left)),
                    ("right", self.tests(&fork.right)),
                    ("facts", Some(list(fork.facts.iter().map(fact)))),
                    ("detail", fork.detail.map(quoted)),
                ],
            ),
        }))
    }

    fn tests(&self, tests: &[Test]) -> Option<String> {
        Some(list(tests.iter().map(|Test { path, shape }| {
            let numbers = shape.numbers.iter().map(|number| format!("{number:?}"));
            self.record(
                "Test",
                &[
                    ("path", Some(self.path(path))),
                    ("kinds", filled(shape.kinds.iter().map(|&it| quoted(kind(it))))),
                    ("values", filled(shape.texts.iter().copied().map(quoted).chain(numbers))),
                ],
            )
        })))
    }
}

const fn word(holds: Holds) -> &'static str {
    match holds {
        Holds::Code | Holds::IssueCode => "code",
        Holds::PossibleCode => "possible_code",
        Holds::Status => "status",
        Holds::DocsUrl => "docs_url",
        Holds::Message | Holds::IssueMessage => "message",
        Holds::Title => "title",
        Holds::RequestId => "request_id",
        Holds::Milliseconds => "milliseconds",
        Holds::Duration => "duration",
        Holds::Seconds => "seconds",
        Holds::Tag(_) => "tag",
        Holds::Detail { .. } => "detail",
        Holds::IssueLocation => "location",
        Holds::IssuePath(_) => "path",
        Holds::IssuePointer => "pointer",
        Holds::IssueField => "field",
    }
}

const fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Missing => "missing",
        Kind::Null => "null",
        Kind::True => "true",
        Kind::False => "false",
        Kind::Number => "number",
        Kind::String => "string",
        Kind::EmptyList => "[]",
        Kind::List => "list",
        Kind::EmptyObject => "{}",
        Kind::Object => "object",
    }
}

/// A module only compares these names.
fn fact(fact: &Fact) -> String {
    quoted(&match fact {
        Fact::Always => "always".to_owned(),
        Fact::HasIssues => "issues".to_owned(),
        Fact::HasWait => "wait".to_owned(),
        Fact::HasDetails => "details".to_owned(),
        Fact::HasTag(name) => format!("tag {name}"),
        Fact::HasDetail(key) => format!("detail {key}"),
        Fact::AlwaysSends(key) => format!("required {key}"),
    })
}
