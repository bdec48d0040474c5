//! Example responses: declared or made-up values, sent through the real encoder.

use std::time::Duration;

use http::{HeaderMap, StatusCode};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::model::catalog::{Catalog, Detail, DetailType, Entry, ExampleOf};
use crate::model::issues::{Issue, Issues};
use crate::model::values::fields::{Field, Fields, Visit};
use crate::model::values::message::{self, Given, MessageWriter};
use crate::model::values::wait::Wait;
use crate::render::context;
use crate::render::response::Render;
use crate::text::json::Json;

pub(crate) const REQUEST_ID: &str = "0b6d2f5e-8c1a-4e37-9d42-6f0a7c3b1e95";
const REQUEST_PATH: &str = "/path/of/the/request";
const RETRY_AFTER: Duration = Duration::from_secs(30);

pub(crate) struct Example {
    entry: &'static Entry,
    pub(crate) status: StatusCode,
    /// A value for each of the entry's details.
    pub(crate) details: Vec<Value>,
    /// Each detail's `example`, which is sent as it is written: a `Value` may sort its members.
    declared: Vec<Option<&'static RawValue>>,
    pub(crate) issues: Vec<Issue>,
    message: Option<String>,
    pub(crate) request_id: String,
}

impl Example {
    pub(crate) fn of(entry: &'static Entry) -> Self {
        let value = |detail: &Detail| {
            parsed(detail.example()).unwrap_or_else(|| sample(detail.value_type(), detail.key()))
        };
        let issues = entry.has_issues().then(|| {
            parsed(entry.example(ExampleOf::Issues)).unwrap_or_else(|| {
                let issue = Issue::new("must be at least 1").key("items").index(2).key("quantity");
                vec![issue.code("range")]
            })
        });
        Self {
            entry,
            status: entry.status(),
            details: entry.details().iter().map(value).collect(),
            declared: entry.details().iter().map(|detail| parsed(detail.example())).collect(),
            issues: issues.unwrap_or_default(),
            message: text_of(entry, ExampleOf::Message),
            request_id: REQUEST_ID.to_owned(),
        }
    }

    /// A plain-text body is a JSON string.
    pub(crate) fn body(&self, catalog: &Catalog) -> Json {
        Json::parse(&self.render(catalog, |render| render.to_json()))
    }

    pub(crate) fn headers(&self, catalog: &Catalog) -> HeaderMap {
        self.render(catalog, |render| render.to_response().into_parts().0.headers)
    }

    /// A handler may ask for an example, which must hold nothing of that handler's request.
    fn render<T>(&self, catalog: &Catalog, send: impl FnOnce(Render<'_>) -> T) -> T {
        let render = Render { status: self.status, ..Render::new(catalog, self.entry, self) };
        context::with_only_path(REQUEST_PATH, || send(render.request_id(self.request_id.as_str())))
    }

    /// What stands in the message for a placeholder, if not the placeholder itself.
    fn filling(&self, name: &str) -> Option<String> {
        if let Some(json) = self.entry.example(ExampleOf::Placeholder(name)) {
            return Some(match self.entry.example(ExampleOf::Issues) == Some(json) {
                true => Issues::from_iter(self.issues.iter().cloned()).to_string(),
                false => as_text(json),
            });
        }
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some("…".to_owned());
        }
        // A key may be the field's name in another case.
        let letters = |name: &str| name.replace(['_', '-'], "").to_lowercase();
        let mut details = self.entry.details().iter().zip(&self.details);
        match details.find(|(detail, _)| letters(detail.key()) == letters(name))?.1 {
            Value::String(text) => Some(text.clone()),
            value @ (Value::Number(_) | Value::Bool(_)) => Some(value.to_string()),
            Value::Null | Value::Array(_) | Value::Object(_) => None,
        }
    }
}

/// Whether a field has an `example` that shows in the message or the status.
pub(crate) fn has_declared_values(entry: &Entry) -> bool {
    let names = entry.message().split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let mut fields =
        names.map(ExampleOf::Placeholder).chain([ExampleOf::Message, ExampleOf::Status]);
    fields.any(|field| entry.example(field).is_some())
}

/// A field's `example` as a message or a header shows it.
pub(crate) fn text_of(entry: &Entry, of: ExampleOf<'_>) -> Option<String> {
    entry.example(of).filter(|&json| json != "null").map(as_text)
}

/// The `example` of the entry's `status` field.
pub(crate) fn status_of(entry: &Entry) -> Option<StatusCode> {
    StatusCode::from_u16(parsed(entry.example(ExampleOf::Status))?).ok()
}

fn as_text(json: &str) -> String {
    match Json::parse(json) {
        Json::String(text) => text,
        other @ (Json::Literal(_) | Json::Array(_) | Json::Object(_)) => other.inline(),
    }
}

fn parsed<T: serde::Deserialize<'static>>(json: Option<&'static str>) -> Option<T> {
    serde_json::from_str(json?).ok()
}

fn sample(json_type: DetailType, key: &str) -> Value {
    match json_type {
        DetailType::Any | DetailType::String => json!(format!("{{{key}}}")),
        DetailType::Boolean => json!(true),
        DetailType::Integer => json!(42),
        DetailType::Number => json!(2.5),
        DetailType::List(item) => json!([sample(*item, key)]),
        DetailType::Map(value) => json!({ "{key}": sample(*value, key) }),
        DetailType::Nullable(present) => sample(*present, key),
    }
}

impl Fields for Example {
    fn message(&self, out: &mut MessageWriter) {
        let outline = self.entry.message();
        let braces: Vec<usize> = parsed(self.entry.example(ExampleOf::Braces)).unwrap_or_default();
        let mut pieces = outline.split('{');
        message::text(out, pieces.next().unwrap_or_default());
        for (piece, (offset, _)) in pieces.zip(outline.match_indices('{')) {
            let placeholder = piece.split_once('}').filter(|_| !braces.contains(&offset));
            match placeholder.and_then(|(name, rest)| Some(self.filling(name)? + rest)) {
                Some(filled) => message::text(out, &filled),
                None => message::text(out, &format!("{{{piece}")),
            }
        }
    }

    fn visit<'a>(&'a self, visit: &mut Visit<'_, 'a>) {
        for (value, declared) in self.details.iter().zip(&self.declared) {
            visit(Field::Detail(match declared {
                Some(_) if value.is_null() => &None::<()>,
                Some(declared) => declared,
                None => value,
            }));
        }
        visit(Field::Issues(&self.issues));
        visit(Field::Message(self.message.as_deref().map(Given::Text)));
        if self.entry.has_retry_after() {
            let seconds = parsed(self.entry.example(ExampleOf::RetryAfter));
            let declared = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            let wait = declared.or(self.entry.retry_after()).unwrap_or(RETRY_AFTER);
            visit(Field::RetryAfter(Some(Wait::For(wait))));
        }
    }
}
