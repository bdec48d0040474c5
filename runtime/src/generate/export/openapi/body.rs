//! The JSON Schema of one entry's bodies, from the envelope's declaration.
//!
//! A schema has room for each change that the manifest calls compatible: objects stay open, and a
//! place that the entry leaves `null` may one day hold what the envelope has there.

use super::details::{DetailSchemas, described};
use super::keywords::{ANY, among_others, any_of, list_of, or_null, typed};
use crate::describe::sending::{EntryAnalysis, Presence, is_wait};
use crate::generate::export::shape::may_be_none;
use crate::model::catalog::{Detail, Fallback};
use crate::model::envelope::{Condition, IssueSlot, Member, Slot, Value};
use crate::text::json::Json;
use crate::text::markdown;

pub(super) const STATUS_VARIES: &str = "Its status may vary.";
const MESSAGE_VARIES: &str = "Its message may be any text.";

pub(super) fn schema(sending: EntryAnalysis<'_>, details: &mut DetailSchemas) -> Json {
    let (entry, sending) = (sending.entry, EntryAnalysis { may_be_none, ..sending });
    let mut paragraphs = vec![markdown::description(entry.description())];
    paragraphs.extend(entry.status_varies().then(|| STATUS_VARIES.to_owned()));
    paragraphs.extend(entry.message_varies().then(|| MESSAGE_VARIES.to_owned()));
    let mut schema = ANY.with_any("description", paragraphs.join("\n\n").trim());
    if entry.deprecation().is_some() {
        schema = schema.with("deprecated", Json::literal(true));
    }
    let body = Body { sending, details, given: Vec::new() }.written(sending.envelope().root());
    for (keyword, value) in body.entries() {
        if schema.member(keyword).is_none() {
            schema.set(keyword, value.clone());
        }
    }
    schema
}

fn constant(json_type: &str, value: impl Into<Json>) -> Json {
    typed(json_type).with("const", value)
}

fn between(json_type: &str, least: impl ToString, most: impl ToString) -> Json {
    typed(json_type).with("minimum", Json::literal(least)).with("maximum", Json::literal(most))
}

fn step() -> Json {
    Json::object([("type", Json::array(["string", "integer"]))])
}

struct Property {
    key: &'static str,
    schema: Json,
    is_required: bool,
}

struct Body<'a> {
    sending: EntryAnalysis<'a>,
    details: &'a mut DetailSchemas,
    /// The condition of each `if` around the value.
    given: Vec<Condition>,
}

impl Body<'_> {
    /// The schema where the value is written whatever it is.
    fn written(&mut self, value: Value) -> Json {
        let schema = self.present(value);
        if self.may_be_null(value) { or_null(schema) } else { schema }
    }

    fn may_be_null(&self, value: Value) -> bool {
        match value {
            _ if self.filled(value) == Presence::Always => false,
            Value::Else(options) => options.last().is_some_and(|&last| self.may_be_null(last)),
            Value::Detail(key) => {
                let detail = self.sending.detail(key);
                !detail.is_some_and(|detail| detail.is_always_sent_with(self.sending.entry))
            }
            Value::IssueSlot(slot) => slot != IssueSlot::Path,
            Value::Null | Value::Slot(_) | Value::Tag(_) => true,
            _ => false,
        }
    }

    fn filled(&self, value: Value) -> Presence {
        let ensures = |condition: &Condition| match (*condition, value) {
            (Condition::Slot(a), Value::Slot(b)) => a == b || is_wait(a) && is_wait(b),
            (Condition::IssueSlot(a), Value::IssueSlot(b)) => a == b,
            (Condition::Tag(a), Value::Tag(b)) | (Condition::Detail(a), Value::Detail(b)) => a == b,
            _ => false,
        };
        if self.given.iter().any(ensures) { Presence::Always } else { self.sending.filled(value) }
    }

    /// The schema where the value is not absent.
    fn present(&mut self, value: Value) -> Json {
        let sending = self.sending;
        match value {
            Value::Null => typed("null"),
            Value::Bool(flag) => constant("boolean", Json::literal(flag)),
            Value::Number(number) if number.parse::<i128>().is_ok() => {
                constant("integer", Json::literal(number))
            }
            // Python has no literal type for a float.
            Value::Number(number) => between("number", number, number),
            Value::String(text) => constant("string", text),
            Value::Object(members) => self.object(members),
            Value::Array(items) => self.list(items),
            Value::Tag(name) => {
                sending.entry.tag(name).map_or(typed("string"), |tag| constant("string", tag))
            }
            Value::Issues(members) => list_of(self.object(members)),
            Value::Slot(slot) => self.slot(slot),
            Value::IssueSlot(slot) => issue_slot(slot),
            Value::Detail(key) => sending.detail(key).map_or(ANY, |it| self.details.schema(it)),
            Value::Else(options) => {
                let chosen = (0..options.len()).filter(|&at| sending.may_choose(options, at));
                any_of(Vec::from_iter(chosen.map(|at| self.present(options[at]))))
            }
            Value::If(&value, condition) => {
                self.given.push(condition);
                let schema = self.written(value);
                self.given.pop();
                schema
            }
            Value::PathSteps => step(),
        }
    }

    /// Generators read a list of one type and a tuple, but nothing between the two.
    fn list(&mut self, items: &[Value]) -> Json {
        let schemas: Vec<_> = items.iter().map(|&item| self.written(item)).collect();
        let is_fixed = |item: &&Value| !matches!(item, Value::If(..) | Value::PathSteps);
        let least = items.iter().filter(is_fixed).count();
        match items.len() {
            0 => list_of(ANY),
            len @ 2.. if len == least => typed("array")
                .with("prefixItems", Json::array(schemas.into_iter().map(among_others)))
                .with("minItems", Json::literal(len))
                .with("maxItems", Json::literal(len)),
            _ if least == 0 => list_of(any_of(schemas)),
            _ => list_of(any_of(schemas)).with("minItems", Json::literal(least)),
        }
    }

    fn slot(&self, slot: Slot) -> Json {
        let EntryAnalysis { catalog, entry, .. } = self.sending;
        let status = entry.status().as_u16();
        let is_for_class = entry.fallback() == Some(Fallback::Class);
        let classes = match (entry.status_varies(), is_for_class) {
            (true, _) => Some((4, 5)),
            (false, true) => Some((status / 100, status / 100)),
            (false, false) => None,
        };
        match (slot, classes) {
            (Slot::Code, _) if entry.has_numeric_code() => {
                constant("integer", Json::literal(entry.code()))
            }
            (Slot::Code, _) => constant("string", entry.code()),
            (Slot::Status, None) => constant("integer", Json::literal(status)),
            (Slot::Status, Some((first, last))) => between("integer", first * 100, last * 100 + 99),
            (Slot::StatusString, None) => constant("string", status.to_string()),
            (Slot::StatusString, Some((first, last))) => {
                let class =
                    if first == last { first.to_string() } else { format!("[{first}{last}]") };
                typed("string").with("pattern", format!("^{class}[0-9]{{2}}$"))
            }
            (Slot::DocsUrl, _) => {
                let is_fixed = |_: &String| self.sending.envelope().is_identified_by_link();
                let url = catalog.docs_url(entry).filter(is_fixed);
                url.map_or(typed("string"), |url| constant("string", url))
            }
            (Slot::Retryable, _) => typed("boolean"),
            (Slot::RetryAfter | Slot::RetryAfterMs, _) => typed("integer"),
            (Slot::Message | Slot::Title | Slot::RequestId | Slot::RequestPath, _)
            | (Slot::RetryAfterDuration, _) => typed("string"),
        }
    }

    fn object(&mut self, members: &[Member]) -> Json {
        let by_field = members.iter().find_map(|member| match member {
            Member::MessagesByField(_) => Some(list_of(typed("string"))),
            Member::MessageByField(_) => Some(typed("string")),
            _ => None,
        });
        let by_field = by_field.filter(|_| self.sending.entry.has_issues());
        let mut properties = Vec::new();
        self.properties(members, by_field.is_some(), &mut properties);

        let required = properties.iter().filter(|property| property.is_required);
        let required = Json::array(required.map(|property| property.key));
        let properties = properties.into_iter().map(|Property { key, schema, is_required }| {
            // While an optional member is absent, an invalid field may have its key.
            (key, any_of([schema].into_iter().chain(by_field.clone().filter(|_| !is_required))))
        });
        let schema = typed("object")
            .with_any("required", required)
            .with_any("properties", Json::object(properties));
        match by_field {
            Some(messages) => schema.with("additionalProperties", messages),
            None => schema,
        }
    }

    /// An object whose other members have a type lists even those that the entry never sends.
    fn properties(&mut self, members: &[Member], lists_all: bool, found: &mut Vec<Property>) {
        for &member in members {
            match member {
                Member::Required(key, value) => {
                    found.push(Property { key, schema: self.written(value), is_required: true });
                }
                Member::Optional(key, value) => {
                    let filled = self.filled(value);
                    if lists_all || filled != Presence::Never {
                        let is_required = filled == Presence::Always;
                        found.push(Property { key, schema: self.present(value), is_required });
                    }
                }
                Member::Details | Member::DetailsAsText => {
                    for (detail, filled) in self.sending.spread_details() {
                        let (key, schema) = (detail.key(), self.spread(member, detail));
                        found.push(Property {
                            key,
                            schema,
                            is_required: filled == Presence::Always,
                        });
                    }
                }
                Member::FirstIssue(members) if self.sending.entry.has_issues() => {
                    let start = found.len();
                    self.properties(members, lists_all, found);
                    // The list of issues may be empty.
                    found[start..].iter_mut().for_each(|added| added.is_required = false);
                }
                Member::FirstIssue(_) | Member::MessagesByField(_) | Member::MessageByField(_) => {}
            }
        }
    }

    fn spread(&mut self, spread: Member, detail: &Detail) -> Json {
        match spread {
            Member::DetailsAsText => described(typed("string"), detail),
            _ => self.details.schema(detail),
        }
    }
}

fn issue_slot(slot: IssueSlot) -> Json {
    match slot {
        IssueSlot::Path => list_of(step()),
        IssueSlot::Location => {
            typed("string").with("enum", Json::array(["body", "query", "params", "header"]))
        }
        IssueSlot::Field
        | IssueSlot::Code
        | IssueSlot::Pointer
        | IssueSlot::Fragment
        | IssueSlot::Message => typed("string"),
    }
}
