//! A body, read by walking its envelope's declaration beside it.

use std::time::Duration;

use http::StatusCode;
use serde_json::value::RawValue;

use super::spreads::{OpenObject, Spreads};
use super::{Details, identify, issue, json, retry_after};
use crate::catalog::{Catalog, Entry};
use crate::envelope::{Member, Slot, Value};
use crate::issues::Issues;

/// What a body says. For one that is not the envelope's, that is nothing.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Body {
    pub(super) entry: Option<&'static Entry>,
    pub(super) code: Option<String>,
    pub(super) message: Option<String>,
    pub(super) title: Option<String>,
    pub(super) docs_url: Option<String>,
    pub(super) request_id: Option<String>,
    pub(super) retry_after: Option<Duration>,
    pub(super) tags: Vec<(&'static str, String)>,
    pub(super) details: Details,
    pub(super) issues: Issues,
}

impl Body {
    pub(super) fn read(catalog: &'static Catalog, status: StatusCode, bytes: &[u8]) -> Self {
        let mut reader = Reader { catalog, body: Self::default(), open: Vec::new() };
        if let Some(document) = json::document(bytes) {
            reader.value(catalog.envelope().root(), document);
        }
        let Reader { mut body, open, .. } = reader;

        if body.code.is_none() {
            let linked = body.docs_url.as_deref().and_then(|url| identify::code_at(catalog, url));
            body.code = linked.map(str::to_owned);
        }
        body.entry = body.code.as_deref().and_then(|code| identify::entry(catalog, code, status));

        let Spreads { details, issues } = Spreads::read(open, body.entry);
        body.details = details;
        if body.issues.is_empty() {
            body.issues = issues;
        }
        body
    }
}

struct Reader<'a> {
    catalog: &'static Catalog,
    body: Body,
    /// The objects with spreads, which can be told apart only once the entry is known.
    open: Vec<OpenObject<'a>>,
}

impl<'a> Reader<'a> {
    /// Returns `None` if `json` is not of the declared type.
    fn value(&mut self, declared: Value, json: &'a RawValue) -> Option<()> {
        match declared {
            Value::Object(members) => self.object(members, json::object(json)?),
            Value::Array(items) => {
                for (&item, json) in items.iter().zip(json::array(json)?) {
                    self.value(item, json);
                }
            }
            Value::Slot(slot) => self.slot(slot, json)?,
            Value::Tag(name) => self.body.tags.push((name, json::string(json)?)),
            Value::Issues(members) => {
                let items = json::array(json)?;
                let read = |item| issue::read(members, &json::object(item)?);
                let issues: Issues = items.iter().copied().filter_map(read).collect();
                if issues.is_empty() && !items.is_empty() {
                    return None;
                }
                if self.body.issues.is_empty() {
                    self.body.issues = issues;
                }
            }
            Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
            // These stand only inside an issue.
            Value::IssueSlot(_) | Value::PathSteps => {}
            Value::Detail(_) | Value::Else(_) | Value::If(..) => {}
        }
        Some(())
    }

    fn object(&mut self, declared: &'static [Member], mut members: json::Members<'a>) {
        members.retain(|(key, json)| {
            let keyed = declared.iter().find(|member| member_key(member) == Some(key));
            match keyed {
                Some(&Member::Required(_, value)) => {
                    self.value(value, json);
                    false
                }
                // While an optional member is absent, an invalid field may have its key.
                Some(&Member::Optional(_, value)) => self.value(value, json).is_none(),
                _ => true,
            }
        });
        if declared.iter().any(|member| member_key(member).is_none()) {
            self.open.push(OpenObject { declared, members });
        }
    }

    fn slot(&mut self, slot: Slot, json: &RawValue) -> Option<()> {
        let name = || json::string(json).filter(|text| !text.is_empty());
        let body = &mut self.body;
        match slot {
            Slot::Code => {
                let is_expected = |_: &&str| self.catalog.entries().any(Entry::has_numeric_code);
                let digits = || json::integer(json).filter(is_expected).map(str::to_owned);
                body.code.get_or_insert(name().or_else(digits)?);
            }
            Slot::Message => _ = body.message.get_or_insert(json::string(json)?),
            Slot::Title => _ = body.title.get_or_insert(json::string(json)?),
            Slot::DocsUrl => _ = body.docs_url.get_or_insert(name()?),
            Slot::RequestId => _ = body.request_id.get_or_insert(name()?),
            Slot::RetryAfter => _ = body.retry_after.get_or_insert(retry_after::of_number(json)?),
            // It is the more exact of the two.
            Slot::RetryAfterMs => body.retry_after = Some(retry_after::of_number(json)? / 1000),
            // The response's own status is the one that counts (RFC 9457, 3.1.2).
            Slot::Status | Slot::StatusString => {}
            Slot::RetryAfterDuration | Slot::Retryable | Slot::RequestPath => {}
        }
        Some(())
    }
}

/// The key of a member that is not a spread.
pub(super) const fn member_key(member: &Member) -> Option<&'static str> {
    match *member {
        Member::Required(key, _) | Member::Optional(key, _) => Some(key),
        _ => None,
    }
}
