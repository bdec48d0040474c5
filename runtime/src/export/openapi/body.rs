//! The JSON Schema of one entry's bodies, from the envelope's declaration.
//!
//! Objects stay open, because a new member or detail breaks no client.

use super::details::DetailSchemas;
use super::typed;
use crate::catalog::{Catalog, Entry, Fallback};
use crate::envelope::{IssueSlot, Member, Slot, Value};
use crate::json::Json;
use crate::markdown;

pub(super) fn schema(catalog: &Catalog, entry: &Entry, details: &mut DetailSchemas) -> Json {
    let shape = Body { catalog, entry, details }.value(catalog.envelope().root());
    let mut schema = Json::object([("title", entry.code().into())])
        .with_any("description", markdown::prose_blocks(entry.description()));
    if entry.deprecation().is_some() {
        schema = schema.with("deprecated", Json::literal(true));
    }
    if let (Json::Object(head), Json::Object(keywords)) = (&mut schema, shape.schema) {
        head.extend(keywords);
    }
    schema
}

/// When a value has something to hold, and so is written under an optional key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Filled {
    Never,
    Sometimes,
    Always,
}

struct Shape {
    schema: Json,
    filled: Filled,
    /// For a value that is `null` while it is not filled, its type when it is.
    nullable_type: Option<&'static str>,
}

impl Shape {
    fn new(schema: Json, filled: Filled) -> Self {
        Self { schema, filled, nullable_type: None }
    }

    fn always(schema: Json) -> Self {
        Self::new(schema, Filled::Always)
    }

    fn nullable(json_type: &'static str, filled: Filled) -> Self {
        Self { schema: typed(json_type), filled, nullable_type: Some(json_type) }
    }

    /// The schema where the value is written even if it is not filled.
    fn written(self) -> Json {
        match (self.nullable_type, self.filled) {
            (Some(_), Filled::Never) => typed("null"),
            (Some(name), Filled::Sometimes) => {
                Json::object([("type", Json::array([name, "null"]))])
            }
            _ => self.schema,
        }
    }
}

fn constant(json_type: &str, value: Json) -> Shape {
    Shape::always(typed(json_type).with("const", value))
}

fn sometimes_if(may_be: bool) -> Filled {
    if may_be { Filled::Sometimes } else { Filled::Never }
}

struct Property {
    key: &'static str,
    schema: Json,
    is_required: bool,
}

struct Body<'a> {
    catalog: &'a Catalog,
    entry: &'a Entry,
    details: &'a mut DetailSchemas,
}

impl Body<'_> {
    fn value(&mut self, value: Value) -> Shape {
        match value {
            Value::Null => Shape::nullable("null", Filled::Never),
            Value::Bool(flag) => constant("boolean", Json::literal(flag)),
            Value::Number(number) => constant("number", Json::literal(number)),
            Value::String(text) => constant("string", text.into()),
            Value::Object(members) => self.object(members),
            Value::Array([]) => Shape::new(typed("array"), Filled::Never),
            Value::Array(items) => {
                let schemas = items.iter().map(|&item| self.value(item).written());
                let schema = typed("array").with("prefixItems", Json::array(schemas));
                Shape::always(schema.with("minItems", Json::literal(items.len())))
            }
            Value::Tag(name) => match self.entry.tag(name) {
                Some(value) => constant("string", value.into()),
                None => Shape::nullable("string", Filled::Never),
            },
            Value::Issues(members) => {
                let schema = typed("array").with("items", self.object(members).schema);
                Shape::new(schema, sometimes_if(self.entry.has_issues()))
            }
            Value::Slot(slot) => self.slot(slot),
            Value::IssueSlot(slot) => issue_slot(slot),
            Value::Detail(_) | Value::Else(_) | Value::If(..) | Value::PathSteps => {
                Shape::new(Json::Object(Vec::new()), Filled::Sometimes)
            }
        }
    }

    fn slot(&self, slot: Slot) -> Shape {
        let (entry, status) = (self.entry, self.entry.status());
        let class = (entry.fallback() == Some(Fallback::Class)).then(|| status.as_u16() / 100);
        match (slot, class) {
            (Slot::Code, _) if entry.has_numeric_code() => {
                constant("integer", Json::literal(entry.code()))
            }
            (Slot::Code, _) => constant("string", entry.code().into()),
            (Slot::Message | Slot::Title, _) => Shape::always(typed("string")),
            (Slot::Status, None) => constant("integer", Json::literal(status.as_u16())),
            (Slot::Status, Some(class)) => Shape::always(
                typed("integer")
                    .with("minimum", Json::literal(class * 100))
                    .with("maximum", Json::literal(class * 100 + 99)),
            ),
            (Slot::StatusString, None) => constant("string", status.as_str().into()),
            (Slot::StatusString, Some(class)) => {
                Shape::always(typed("string").with("pattern", format!("^{class}[0-9]{{2}}$")))
            }
            (Slot::DocsUrl, _) => match self.catalog.docs_url(entry) {
                Some(url) => constant("string", url.into()),
                None => Shape::nullable("string", Filled::Never),
            },
            (Slot::Retryable, _) => Shape::always(typed("boolean")),
            (Slot::RequestId | Slot::RequestPath | Slot::RetryAfterDuration, _) => {
                Shape::nullable("string", Filled::Sometimes)
            }
            (Slot::RetryAfter | Slot::RetryAfterMs, _) if entry.retry_after().is_some() => {
                Shape::always(typed("integer"))
            }
            // The error layer passes on the `Retry-After` of a bare response.
            (Slot::RetryAfter | Slot::RetryAfterMs, _) => {
                let may_wait = entry.has_retry_after() || entry.fallback().is_some();
                Shape::nullable("integer", sometimes_if(may_wait))
            }
        }
    }

    fn object(&mut self, members: &[Member]) -> Shape {
        let mut properties = Vec::new();
        self.properties(members, &mut properties);
        let by_field = members.iter().find_map(|member| match member {
            Member::MessagesByField(_) => Some(typed("array").with("items", typed("string"))),
            Member::MessageByField(_) => Some(typed("string")),
            _ => None,
        });
        let by_field = by_field.filter(|_| self.entry.has_issues());

        let required: Vec<_> = properties.iter().filter(|property| property.is_required).collect();
        let filled = match required[..] {
            [] => sometimes_if(!properties.is_empty() || by_field.is_some()),
            _ => Filled::Always,
        };
        let required = Json::array(required.iter().map(|property| property.key));
        let properties = properties.into_iter().map(|Property { key, schema, is_required }| {
            // While an optional member is absent, an invalid field may have its key.
            match by_field.clone().filter(|other| !is_required && *other != schema) {
                Some(other) => (key, Json::object([("anyOf", Json::array([schema, other]))])),
                None => (key, schema),
            }
        });
        let schema = typed("object")
            .with_any("required", required)
            .with_any("properties", Json::object(properties));
        match by_field {
            Some(messages) => Shape::new(schema.with("additionalProperties", messages), filled),
            None => Shape::new(schema, filled),
        }
    }

    fn properties(&mut self, members: &[Member], properties: &mut Vec<Property>) {
        for &member in members {
            match member {
                Member::Required(key, value) => {
                    let schema = self.value(value).written();
                    properties.push(Property { key, schema, is_required: true });
                }
                Member::Optional(key, value) => {
                    let Shape { schema, filled, .. } = self.value(value);
                    let property = Property { key, schema, is_required: filled == Filled::Always };
                    properties.extend((filled != Filled::Never).then_some(property));
                }
                Member::Details | Member::DetailsAsText => {
                    properties.extend(self.entry.details().iter().map(|detail| Property {
                        key: detail.key(),
                        schema: self.details.schema(detail),
                        is_required: detail.is_always_sent_with(self.entry),
                    }));
                }
                Member::FirstIssue(members) if self.entry.has_issues() => {
                    let start = properties.len();
                    self.properties(members, properties);
                    // The list of issues may be empty.
                    properties[start..].iter_mut().for_each(|added| added.is_required = false);
                }
                Member::FirstIssue(_) | Member::MessagesByField(_) | Member::MessageByField(_) => {}
            }
        }
    }
}

fn issue_slot(slot: IssueSlot) -> Shape {
    match slot {
        IssueSlot::Path => {
            let step = Json::object([("type", Json::array(["string", "integer"]))]);
            Shape::new(typed("array").with("items", step), Filled::Sometimes)
        }
        IssueSlot::Field | IssueSlot::Code => Shape::nullable("string", Filled::Sometimes),
        IssueSlot::Pointer | IssueSlot::Fragment | IssueSlot::Message => {
            Shape::always(typed("string"))
        }
        IssueSlot::Location => {
            let locations = Json::array(["body", "query", "params", "header"]);
            Shape::always(typed("string").with("enum", locations))
        }
    }
}
