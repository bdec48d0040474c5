//! Example bodies: made-up values, sent through the real encoder.

use std::time::Duration;

use http::StatusCode;
use serde_json::{Value, json};

use crate::catalog::{Catalog, Detail, DetailType, Entry};
use crate::issues::Issue;
use crate::json::Json;
use crate::response::Render;
use crate::values::fields::{Field, Fields, Visit};
use crate::values::message::{self, MessageWriter};
use crate::values::wait::Wait;

const REQUEST_ID: &str = "0b6d2f5e-8c1a-4e37-9d42-6f0a7c3b1e95";
const RETRY_AFTER: Duration = Duration::from_secs(30);

pub(crate) struct Example {
    entry: &'static Entry,
    pub(crate) status: StatusCode,
    /// A value for each of the entry's details.
    pub(crate) details: Vec<Value>,
    pub(crate) issues: Vec<Issue>,
}

impl Example {
    pub(crate) fn of(entry: &'static Entry) -> Self {
        let sample = |detail: &Detail| sample(detail.value_type(), detail.key());
        let issues = entry.has_issues().then(|| {
            let quantity = Issue::new("must be at least 1").key("items").index(2).key("quantity");
            vec![quantity.code("range")]
        });
        Self {
            entry,
            status: entry.status(),
            details: entry.details().iter().map(sample).collect(),
            issues: issues.unwrap_or_default(),
        }
    }

    pub(crate) fn body(&self, catalog: &Catalog) -> Json {
        let render = Render { status: self.status, ..Render::new(catalog, self.entry, self) };
        Json::parse(&render.request_id(REQUEST_ID).to_json())
    }

    /// What stands in the message for a placeholder, if not the placeholder itself.
    fn filling(&self, name: &str) -> Option<String> {
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some("…".to_owned());
        }
        // A key may be the field's name in another case.
        let letters = |name: &str| name.replace(['_', '-'], "").to_lowercase();
        let mut details = self.entry.details().iter().zip(&self.details);
        match details.find(|(detail, _)| letters(detail.key()) == letters(name))?.1 {
            Value::String(text) => Some(text.clone()),
            value @ (Value::Number(_) | Value::Bool(_)) => Some(value.to_string()),
            _ => None,
        }
    }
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
        let mut pieces = self.entry.message().split('{');
        message::text(out, pieces.next().unwrap_or_default());
        for piece in pieces {
            let placeholder = piece.split_once('}').filter(|(name, _)| !name.is_empty());
            match placeholder.and_then(|(name, rest)| Some(self.filling(name)? + rest)) {
                Some(filled) => message::text(out, &filled),
                None => message::text(out, &format!("{{{piece}")),
            }
        }
    }

    fn visit<'a>(&'a self, visit: &mut Visit<'_, 'a>) {
        self.details.iter().for_each(|value| visit(Field::Detail(value)));
        visit(Field::Issues(&self.issues));
        if self.entry.has_retry_after() {
            visit(Field::RetryAfter(self.entry.retry_after().or(Some(RETRY_AFTER)).map(Wait::For)));
        }
    }
}
