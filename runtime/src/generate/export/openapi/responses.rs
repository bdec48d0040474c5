//! Entries grouped into responses, as `openapi()` and utoipa both describe them.

use std::collections::BTreeMap;
use std::ptr;

use http::StatusCode;

use super::body::STATUS_VARIES;
use super::headers::{self, Header};
use super::sample;
use crate::describe::{Content, GroupAnalysis, Node, PathSegment};
use crate::generate::export::names::Names;
use crate::model::catalog::{Catalog, Entry, Fallback};
use crate::model::envelope::Slot;
use crate::model::status::reason_phrase;
use crate::text::json::Json;
use crate::text::markdown::{self, code_span};

/// The errors that share a status line.
pub(super) struct Response<'a> {
    catalog: &'a Catalog,
    /// `404`, or `5XX` for the statuses that only the `fallback` of a class answers.
    pub(super) key: String,
    status: Option<StatusCode>,
    entries: Vec<&'static Entry>,
}

/// Those of a response's errors that share a content type.
pub(super) struct MediaType<'a> {
    response: &'a Response<'a>,
    pub(super) media_type: &'static str,
    pub(super) entries: Vec<&'static Entry>,
}

/// The status line with which a handler's error is sent.
pub(super) fn status_line(catalog: &Catalog, entry: &Entry) -> StatusCode {
    catalog.envelope_of(entry).status_line().unwrap_or(entry.status())
}

impl<'a> Response<'a> {
    /// `entries` are listed ones.
    pub(super) fn all(catalog: &'a Catalog, entries: &[&'static Entry]) -> Vec<Self> {
        let answers = |entry: &'static Entry, status| {
            catalog.fallback_for(status).is_some_and(|it| ptr::eq(it, entry.original()))
        };
        let fallbacks = || entries.iter().copied().filter(|entry| entry.fallback().is_some());

        let mut by_status: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &entry in entries {
            by_status.entry(status_line(catalog, entry)).or_default().push(entry);
        }
        // A bare error keeps its status under any envelope.
        for entry in fallbacks().filter(|&entry| answers(entry, entry.status())) {
            by_status.entry(entry.status()).or_default();
        }
        let mut by_class = BTreeMap::new();
        for entry in fallbacks() {
            // A status with a response of its own is not covered by the range's.
            for (&status, others) in &mut by_status {
                let is_near = status == entry.status() || entry.stands_in_for(status);
                if is_near && status != status_line(catalog, entry) && answers(entry, status) {
                    others.push(entry);
                }
            }
            let class = entry.status().as_u16() / 100;
            let mut statuses =
                (0..100).filter_map(|it| StatusCode::from_u16(class * 100 + it).ok());
            if entry.fallback() == Some(Fallback::Class) && statuses.any(|it| answers(entry, it)) {
                by_class.insert(class, vec![entry]);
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
        let heading = match self.status {
            Some(status) if status.is_success() => "An error, though the status line says success",
            Some(status) => reason_phrase(status.as_u16()),
            None => "Any other status of this class",
        };
        let mut description = format!("{heading}\n");
        for entry in &self.entries {
            let (code, meaning) = (
                code_span(entry.code()),
                markdown::summary_markdown(entry.description(), entry.message()),
            );
            description += &format!("\n- {code}: {meaning}");
            if entry.status_varies() {
                description += &format!(" ({STATUS_VARIES})");
            }
        }
        description
    }

    pub(super) fn contents(&self) -> Vec<MediaType<'_>> {
        let mut contents: Vec<MediaType<'_>> = Vec::new();
        for &entry in &self.entries {
            let media_type = self.catalog.envelope_of(entry).content_type();
            match contents.iter_mut().find(|content| content.media_type == media_type) {
                Some(content) => content.entries.push(entry),
                None => {
                    contents.push(MediaType { response: self, media_type, entries: vec![entry] })
                }
            }
        }
        contents
    }

    pub(super) fn headers(&self) -> Vec<Header> {
        headers::of(self.catalog, &self.entries)
    }
}

impl MediaType<'_> {
    fn discriminating_places(&self) -> Vec<Node> {
        GroupAnalysis { catalog: self.response.catalog, entries: &self.entries }
            .discriminating_places()
    }

    pub(super) fn schema(&self, of_entry: impl FnMut(&'static Entry) -> Json) -> Json {
        let mut schemas: Vec<_> = self.entries.iter().copied().map(of_entry).collect();
        if schemas.len() == 1 {
            return schemas.remove(0);
        }
        let keyword = if self.discriminating_places().is_empty() { "anyOf" } else { "oneOf" };
        Json::object([(keyword, Json::Array(schemas))])
    }

    /// OpenAPI can tell schemas apart only by text at the top of the body.
    pub(super) fn discriminating_key(&self) -> Option<&'static str> {
        let is_text = !self.entries.iter().any(|entry| entry.has_numeric_code());
        self.discriminating_places().iter().find_map(|node| match (node.content, &node.path[..]) {
            (Content::Slot(Slot::Code), &[PathSegment::Key(key)]) if is_text => Some(key),
            _ => None,
        })
    }

    /// The name, summary and body of an example for each entry that can have one.
    pub(super) fn examples(&self) -> impl Iterator<Item = (String, &'static str, Json)> {
        let (mut names, Response { catalog, status, .. }) = (Names::default(), self.response);
        self.entries.iter().filter_map(move |&entry| {
            let mut example = sample::example(entry)?;
            example.status = status.filter(|it| !it.is_success()).unwrap_or(entry.status());
            // Viewers list examples by their summaries.
            Some((names.claim(entry.code()), entry.code(), example.body(catalog)))
        })
    }
}
