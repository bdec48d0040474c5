//! The JSON Schema of one entry's bodies, as `describe` tells of them.
//!
//! A schema has room for each change that the manifest calls compatible: objects stay open, and a
//! place that the entry leaves `null` may one day hold what the envelope has there.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use super::details::{DetailSchemas, described};
use super::keywords::{ANY, among_others, any_of, list_of, or_null, typed};
use crate::describe::contract::{KnownMember, MemberValue, SlotValues};
use crate::describe::{Constant, Content, EntryAnalysis, Node, Presence, When};
use crate::generate::export::shape::may_be_none;
use crate::model::envelope::{IssueSlot, Slot};
use crate::text::json::Json;
use crate::text::markdown;

pub(super) const STATUS_VARIES: &str = "Its status may vary.";
const MESSAGE_VARIES: &str = "Its message may be any text.";

pub(super) fn schema(analysis: EntryAnalysis<'_>, details: &mut DetailSchemas) -> Json {
    let (entry, analysis) = (analysis.entry, EntryAnalysis { may_be_none, ..analysis });
    let mut paragraphs = vec![markdown::description(entry.description())];
    paragraphs.extend(entry.status_varies().then(|| STATUS_VARIES.to_owned()));
    paragraphs.extend(entry.message_varies().then(|| MESSAGE_VARIES.to_owned()));
    let mut schema = ANY.with_any("description", paragraphs.join("\n\n").trim());
    if entry.deprecation().is_some() {
        schema = schema.with("deprecated", Json::literal(true));
    }
    let body = BodySchema { analysis, details }.node(analysis.tree.body());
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

fn path_step() -> Json {
    Json::object([("type", Json::array(["string", "integer"]))])
}

struct BodySchema<'a> {
    analysis: EntryAnalysis<'a>,
    details: &'a mut DetailSchemas,
}

impl BodySchema<'_> {
    fn node(&mut self, node: Node) -> Json {
        let schema = self.unless_absent(node);
        if self.analysis.may_be_null(node) { or_null(schema) } else { schema }
    }

    fn unless_absent(&mut self, node: Node) -> Json {
        let analysis = self.analysis;
        match node.content {
            Content::Constant(Constant::Null) => typed("null"),
            Content::Constant(Constant::Number(number)) => match number.parse::<i128>() {
                Ok(_) => constant("integer", Json::literal(number)),
                // Python has no literal type for a float.
                Err(_) => between("number", number, number),
            },
            Content::Constant(value) => constant(value.json_type(), value.json()),
            Content::Object => self.object(node),
            Content::List => self.list(node),
            Content::Issues => list_of(self.object(node)),
            Content::Tag(name) => {
                analysis.entry.tag(name).map_or(typed("string"), |tag| constant("string", tag))
            }
            Content::Detail(key) => analysis.detail(key).map_or(ANY, |it| self.details.schema(it)),
            Content::Slot(slot) => self.slot(slot),
            Content::IssueSlot(IssueSlot::Path) => list_of(path_step()),
            Content::IssueSlot(IssueSlot::Location) => {
                typed("string").with("enum", Json::array(["body", "query", "params", "header"]))
            }
            Content::IssueSlot(slot) => typed(slot.facts().json_type),
            Content::Choice => {
                let options = node.children().filter(|&option| analysis.may_choose(option));
                any_of(Vec::from_iter(options.map(|option| self.unless_absent(option))))
            }
            Content::PathSteps => path_step(),
            // These are members of an object, and no values.
            Content::FirstIssue | Content::Details { .. } | Content::ByField { .. } => ANY,
        }
    }

    /// Generators read a list of one type and a tuple, but nothing between the two.
    fn list(&mut self, list: Node) -> Json {
        let schemas: Vec<_> = list.children().map(|item| self.node(item)).collect();
        let least = list.children().filter(|item| item.when == When::Always).count();
        match schemas.len() {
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
        match self.analysis.slot(slot) {
            (json_type, SlotValues::Any) => typed(json_type),
            (json_type, SlotValues::Fixed(value)) => constant(json_type, value),
            ("integer", SlotValues::Statuses(classes)) => {
                between("integer", classes.start() * 100, classes.end() * 100 + 99)
            }
            (json_type, SlotValues::Statuses(classes)) => {
                let digits = String::from_iter(classes.map(|class| class.to_string()));
                let class = if digits.len() == 1 { digits } else { format!("[{digits}]") };
                typed(json_type).with("pattern", format!("^{class}[0-9]{{2}}$"))
            }
        }
    }

    fn object(&mut self, object: Node) -> Json {
        let by_field = object.children().find_map(|member| {
            let Content::ByField { lists_all, .. } = member.content else { return None };
            Some(if lists_all { list_of(typed("string")) } else { typed("string") })
        });
        let by_field = by_field.filter(|_| self.analysis.entry.has_issues());
        let mut members = self.analysis.members(object);
        // A member that is not listed would have to be of the type of the messages.
        members.retain(|member| by_field.is_some() || member.presence != Presence::Never);

        let required = members.iter().filter(|member| member.presence == Presence::Always);
        let required = Json::array(required.map(|member| member.key));
        let properties = members.into_iter().map(|KnownMember { key, value, presence }| {
            let schema = match value {
                MemberValue::Declared(node) => self.node(node),
                MemberValue::Detail { detail, as_text: true } => described(typed("string"), detail),
                MemberValue::Detail { detail, .. } => self.details.schema(detail),
            };
            // While an optional member is absent, an invalid field may have its key.
            let messages = by_field.clone().filter(|_| presence != Presence::Always);
            (key, any_of([schema].into_iter().chain(messages)))
        });
        let schema = typed("object")
            .with_any("required", required)
            .with_any("properties", Json::object(properties));
        match by_field {
            Some(messages) => schema.with("additionalProperties", messages),
            None => schema,
        }
    }
}
