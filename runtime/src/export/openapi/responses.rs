//! Entries grouped into responses, as `openapi()` and utoipa both describe them.

use std::collections::{BTreeMap, HashSet};
use std::ptr;

use http::StatusCode;

use super::typed;
use crate::catalog::{Catalog, Entry, Fallback};
use crate::envelope::parts::Holds;
use crate::envelope::{Slot, Value};
use crate::example::Example;
use crate::export::names::Names;
use crate::json::Json;
use crate::markdown::{self, text};
use crate::status::reason_phrase;

/// The errors that share a status.
pub(super) struct Response<'a> {
    pub(super) catalog: &'a Catalog,
    /// `404`, or `5XX` for the statuses that only the `fallback` of a class answers.
    pub(super) key: String,
    status: Option<StatusCode>,
    pub(super) entries: Vec<&'static Entry>,
}

impl<'a> Response<'a> {
    pub(super) fn all(catalog: &'a Catalog, entries: &[&'static Entry]) -> Vec<Self> {
        let mut by_status: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &entry in entries {
            by_status.entry(entry.status()).or_default().push(entry);
        }
        let mut by_class: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &entry in entries.iter().filter(|entry| entry.fallback() == Some(Fallback::Class)) {
            by_class.entry(entry.status().as_u16() / 100).or_default().push(entry);
            // A status with a response of its own is not covered by the range's.
            for (&status, others) in &mut by_status {
                let answers = || catalog.fallback_for(status).is_some_and(|it| ptr::eq(it, entry));
                others.extend((status != entry.status() && answers()).then_some(entry));
            }
        }
        let exact = by_status.into_iter().map(|(status, entries)| Self {
            catalog,
            key: status.as_str().to_owned(),
            status: Some(status),
            entries,
        });
        let ranges = by_class.into_iter().map(|(class, entries)| Self {
            catalog,
            key: format!("{class}XX"),
            status: None,
            entries,
        });
        exact.chain(ranges).collect()
    }

    /// In CommonMark.
    pub(super) fn description(&self) -> String {
        let phrase = self.status.map(|status| reason_phrase(status.as_u16()));
        let mut description = phrase.unwrap_or("Any other status of this class").to_owned() + "\n";
        for entry in &self.entries {
            let (code, meaning) = (text::code(entry.code()), markdown::summary(entry));
            description += &format!("\n- {code}: {}", text::prose(meaning));
        }
        description
    }

    /// Whether there are several schemas, and each body fits exactly one.
    pub(super) fn is_one_of(&self) -> bool {
        let names_code = |holds| match holds {
            Holds::Value(Value::Slot(Slot::Code)) => true,
            Holds::Value(Value::Slot(Slot::DocsUrl)) => self.catalog.docs_url.len() > 1,
            _ => false,
        };
        let mut codes = HashSet::new();
        self.entries.len() > 1
            && self.catalog.envelope().parts().iter().any(|part| names_code(part.holds))
            && self.entries.iter().all(|entry| codes.insert(entry.code()))
    }

    pub(super) fn schema(&self, of_entry: impl FnMut(&'static Entry) -> Json) -> Json {
        let mut schemas: Vec<_> = self.entries.iter().copied().map(of_entry).collect();
        if schemas.len() == 1 {
            return schemas.remove(0);
        }
        Json::object([(if self.is_one_of() { "oneOf" } else { "anyOf" }, Json::Array(schemas))])
    }

    /// The name, summary and body of an example for each entry.
    pub(super) fn examples(&self) -> impl Iterator<Item = (String, &'static str, Json)> {
        let mut names = Names::default();
        self.entries.iter().map(move |&entry| {
            let mut example = Example::of(entry);
            example.status = self.status.unwrap_or(entry.status());
            #[cfg(feature = "schemars")]
            for (value, detail) in example.details.iter_mut().zip(entry.details()) {
                if let Some(sample) = super::sample::of(detail) {
                    *value = sample;
                }
            }
            // Viewers list examples by their summaries.
            (names.claim(entry.code()), entry.code(), example.body(self.catalog))
        })
    }

    /// The name, description and schema of each header that one of the entries sends.
    pub(super) fn headers(&self) -> impl Iterator<Item = (&'static str, String, Json)> + use<> {
        let mut headers: BTreeMap<String, (&str, Vec<String>)> = BTreeMap::new();
        for entry in &self.entries {
            let retry_after = entry.has_retry_after().then_some(("Retry-After", None));
            for (name, value) in retry_after.into_iter().chain(entry.headers()) {
                let value = value.map(|value| format!(" as {}", text::code(value)));
                let (_, uses) = headers.entry(name.to_ascii_lowercase()).or_insert((name, vec![]));
                uses.push(text::code(entry.code()) + &value.unwrap_or_default());
            }
        }
        headers.into_values().map(|(name, uses)| {
            let sent = format!("Sent with {}.", uses.join(", "));
            match name {
                "Retry-After" => (name, format!("The seconds to wait. {sent}"), typed("integer")),
                _ => (name, sent, typed("string")),
            }
        })
    }
}
