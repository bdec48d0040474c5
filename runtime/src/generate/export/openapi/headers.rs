//! The headers of a response: the variants' own, and their envelopes'.

use std::collections::BTreeMap;

use super::keywords::typed;
use crate::describe::EntryAnalysis;
use crate::model::catalog::{Catalog, Entry, ExampleOf};
use crate::text::json::Json;
use crate::text::markdown::code_span;

const RETRY_AFTER: &str = "Retry-After";

pub(super) struct Header {
    pub(super) name: &'static str,
    /// In CommonMark.
    pub(super) description: String,
    pub(super) schema: Json,
}

/// An entry that sends a header, with the value if that is constant.
type Use = (&'static Entry, Option<&'static str>);

/// Each header that one of the entries sends.
pub(super) fn of(catalog: &Catalog, entries: &[&'static Entry]) -> Vec<Header> {
    let mut headers: BTreeMap<_, (_, Vec<Use>)> = BTreeMap::new();
    for &entry in entries {
        let retry_after = entry.has_retry_after().then_some((RETRY_AFTER, None));
        let own = retry_after.into_iter().chain(entry.headers());
        for (name, value) in own.chain(EntryAnalysis::new(catalog, entry).headers()) {
            let (_, uses) = headers.entry(name.to_ascii_lowercase()).or_insert((name, Vec::new()));
            uses.push((entry, value));
        }
    }
    headers.into_values().map(|(name, uses)| header(name, &uses)).collect()
}

fn header(name: &'static str, uses: &[Use]) -> Header {
    let is_wait = name == RETRY_AFTER;
    let (meaning, json_type) = match uses.iter().any(|(entry, _)| entry.retry_after_may_be_date()) {
        true if is_wait => ("The seconds to wait, or the HTTP date to wait for. ", "string"),
        false if is_wait => ("The seconds to wait. ", "integer"),
        _ => ("", "string"),
    };
    let sender = |&(entry, value): &Use| {
        let value = value.map(|value| format!(" as {}", code_span(value)));
        code_span(entry.code()) + &value.unwrap_or_default()
    };
    let senders = Vec::from_iter(uses.iter().map(sender)).join(", ");

    let of = if is_wait { ExampleOf::RetryAfter } else { ExampleOf::Header(name) };
    let declared = uses.iter().find_map(|(entry, _)| entry.example(of)).map(Json::parse);
    let example = declared.and_then(|example| match example {
        Json::Literal(digits) if is_wait => {
            let seconds = digits.parse::<f64>().ok()?.ceil().to_string();
            Some(if json_type == "string" { seconds.into() } else { Json::Literal(seconds) })
        }
        Json::Literal(text) | Json::String(text) => (json_type == "string").then(|| text.into()),
        _ => None,
    });
    let schema = typed(json_type).with_any("examples", Json::array(example));
    Header { name, description: format!("{meaning}Sent with {senders}."), schema }
}
