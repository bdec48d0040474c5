//! From a catalog to its manifest.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ptr;

use super::{DetailRecord, Document, FORMAT, Manifest, OR, Record};
use crate::catalog::{Case, Catalog, DetailType, Entry, Fallback};
use crate::envelope::parts::{Holds, Part, Scope};
use crate::envelope::{IssueSlot, Slot, Value};
use crate::json::Json;

impl Catalog {
    /// What this catalog promises its clients, to [compare](Manifest::changes_since) with what it
    /// promised before. See [`Manifest`] for an example.
    pub fn manifest(&self) -> Manifest {
        let mut parts = self.envelope().parts();
        if self.docs_url.is_empty() {
            parts.retain(|part| part.holds != Holds::Value(Value::Slot(Slot::DocsUrl)));
        }
        let sends = |slot| parts.iter().any(|part| part.holds == Holds::Value(Value::Slot(slot)));
        let is_rfc_9457 = self.envelope().content_type().starts_with("application/problem+json");
        let link_is_identity = sends(Slot::DocsUrl) && (is_rfc_9457 || !sends(Slot::Code));
        let tag_name = |part: &Part| match part.holds {
            Holds::Value(Value::Tag(name)) => Some(name),
            _ => None,
        };
        let sent_tags: Vec<_> = parts.iter().filter_map(tag_name).collect();

        let mut enums = HashMap::new();
        self.visit_catalogs(&mut |catalog| {
            enums.extend(catalog.own.iter().map(|entry| (ptr::from_ref(entry), catalog.name())));
        });
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for entry in self.entries() {
            groups.entry((entry.code(), entry.status())).or_default().push(entry);
        }
        let variant = |entry: &Entry| {
            let name = enums.get(&ptr::from_ref(entry)).copied().unwrap_or_default();
            format!("{name}::{}", entry.variant())
        };
        Manifest(Document {
            format: FORMAT,
            content_type: self.envelope().content_type().to_owned(),
            case: case_name(self.case).to_owned(),
            type_url: link_is_identity.then(|| self.docs_url.join("{code}")),
            envelope: parts.iter().map(|part| (part.name(), holds(part))).collect(),
            codes: groups.values().map(|group| record(group, &sent_tags, &variant)).collect(),
            retired: self.retired().map(str::to_owned).collect(),
        })
    }
}

/// What holds for every one of `entries`, which have one code and one status.
fn record(entries: &[&Entry], sent_tags: &[&str], variant: &dyn Fn(&Entry) -> String) -> Record {
    let each = || entries.iter().copied();
    let mut details: BTreeMap<_, (Vec<_>, usize)> = BTreeMap::new();
    for entry in each() {
        for detail in entry.details() {
            let (types, always_sent) = details.entry(detail.key()).or_default();
            types.push(type_name(detail.value_type()));
            *always_sent += usize::from(detail.is_always_sent_with(entry));
        }
    }
    let detail = |(key, (types, always_sent)): (&str, (Vec<String>, usize))| {
        let optional = always_sent < entries.len();
        (key.to_owned(), DetailRecord { json_type: any_of(types), optional })
    };
    let headers = |entry: &'_ Entry| {
        let declared = entry.headers().map(|(name, _)| name.to_ascii_lowercase());
        declared.chain(entry.has_retry_after().then(|| "retry-after".to_owned()))
    };
    let tag = |&name: &&str| {
        let values: Vec<_> = each().filter_map(|entry| Some(entry.tag(name)?.to_owned())).collect();
        (!values.is_empty()).then(|| (name.to_owned(), any_of(values)))
    };
    let status = entries[0].status().as_u16();
    let fallback = |entry: &Entry| match entry.fallback()? {
        Fallback::Status => Some(status.to_string()),
        Fallback::Class => Some(format!("{}xx", status / 100)),
    };
    Record {
        code: entries[0].code().to_owned(),
        numeric: each().any(Entry::has_numeric_code),
        status,
        retry: any_of(each().map(|entry| entry.retry().as_str().to_owned())),
        variant: any_of(each().map(variant)),
        details: details.into_iter().map(detail).collect(),
        issues: each().any(Entry::has_issues),
        headers: each().flat_map(headers).collect(),
        tags: sent_tags.iter().filter_map(tag).collect(),
        fallback: each().filter_map(fallback).collect(),
        deprecated: each().all(|entry| entry.deprecation().is_some()),
    }
}

fn any_of(values: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(BTreeSet::from_iter(values)).join(OR)
}

const fn case_name(case: Case) -> &'static str {
    match case {
        Case::Lower => "lowercase",
        Case::Upper => "UPPERCASE",
        Case::Pascal => "PascalCase",
        Case::Camel => "camelCase",
        Case::Snake => "snake_case",
        Case::ScreamingSnake => "SCREAMING_SNAKE_CASE",
        Case::Kebab => "kebab-case",
        Case::ScreamingKebab => "SCREAMING-KEBAB-CASE",
    }
}

fn type_name(json_type: DetailType) -> String {
    match json_type {
        DetailType::Any => "any".to_owned(),
        DetailType::Boolean => "boolean".to_owned(),
        DetailType::Integer => "integer".to_owned(),
        DetailType::Number => "number".to_owned(),
        DetailType::String => "string".to_owned(),
        DetailType::List(item) => format!("list of {}", type_name(*item)),
        DetailType::Map(value) => format!("map of {}", type_name(*value)),
        DetailType::Nullable(present) => format!("nullable {}", type_name(*present)),
    }
}

/// The member's value in the words of `envelope!`. They are part of the format.
fn holds(part: &Part) -> String {
    let call = |name: &str, argument: &str| format!("{name}({})", Json::from(argument).inline());
    let value = match part.holds {
        Holds::Details => return "details".to_owned(),
        Holds::DetailsAsText => return "details_as_text".to_owned(),
        Holds::ByField { pathless_key, lists_all } => {
            let name = if lists_all { "messages_by_field" } else { "message_by_field" };
            return call(name, pathless_key);
        }
        Holds::Value(Value::Tag(name)) => call("tag", name),
        Holds::Value(Value::Object(_)) => "object".to_owned(),
        Holds::Value(Value::Array(_)) => "array".to_owned(),
        Holds::Value(Value::Issues(_)) => "issues".to_owned(),
        Holds::Value(Value::Slot(slot)) => slot.name().to_owned(),
        Holds::Value(Value::IssueSlot(slot)) => slot.name().to_owned(),
        Holds::Value(value) => value.constant().map(|json| json.inline()).unwrap_or_default(),
    };
    let optional = if part.is_optional { "optional " } else { "" };
    let scope = if part.scope == Scope::FirstIssue { " of the first issue" } else { "" };
    format!("{optional}{value}{scope}")
}

impl Slot {
    pub(in crate::export) const fn name(self) -> &'static str {
        match self {
            Self::Code => "code",
            Self::Message => "message",
            Self::Title => "title",
            Self::Status => "status",
            Self::StatusString => "status_string",
            Self::DocsUrl => "docs_url",
            Self::RequestId => "request_id",
            Self::RetryAfter => "retry_after",
            Self::RetryAfterMs => "retry_after_ms",
            Self::RetryAfterDuration => "retry_after_duration",
            Self::Retryable => "retryable",
            Self::RequestPath => "request_path",
        }
    }
}

impl IssueSlot {
    pub(in crate::export) const fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Field => "field",
            Self::Pointer => "pointer",
            Self::Fragment => "fragment",
            Self::Message => "message",
            Self::Code => "code",
            Self::Location => "location",
        }
    }
}
