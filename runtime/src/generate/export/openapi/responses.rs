//! Entries grouped into responses, as `openapi()` and utoipa both describe them.

use std::collections::BTreeMap;

use http::StatusCode;

use super::body::STATUS_VARIES;
use super::headers::{self, Header};
use crate::describe::{Content, EntryAnalysis, GroupAnalysis, Node, PathSegment};
use crate::generate::export::names::Names;
use crate::generate::export::sample;
use crate::model::catalog::{Catalog, Entry};
use crate::model::envelope::Slot;
use crate::model::status::reason_phrase;
use crate::text::json::Json;
use crate::text::markdown::{self, code_span};

const CATCH_ALL: &str = "The catch-all code, for a failure that has no code of its own. The status \
                         says what happened, and whether to retry.";

/// The errors that share a status line.
pub(super) struct Response<'a> {
    catalog: &'a Catalog,
    /// `404`, or `5XX` for the statuses that only the `fallback` of a class answers.
    pub(super) key: String,
    /// For `5XX`, one of those statuses, with which its example is made.
    status: StatusCode,
    is_range: bool,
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
        let answers = |entry, status| EntryAnalysis::new(catalog, entry).answers_bare(status);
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
                if status != status_line(catalog, entry) && answers(entry, status) {
                    others.push(entry);
                }
            }
            let others = EntryAnalysis::new(catalog, entry).other_statuses().into_iter();
            let uncovered = others.filter(|status| !by_status.contains_key(status));
            // A wrong method and a bad gateway are what readers meet most.
            if let Some(typical) = uncovered.min_by_key(|it| ![405, 502].contains(&it.as_u16())) {
                by_class.insert(typical.as_u16() / 100, (typical, entry));
            }
        }
        let exact = by_status.into_iter().map(|(status, entries)| Self {
            catalog,
            key: status.as_str().to_owned(),
            status,
            is_range: false,
            entries,
        });
        let ranges = by_class.into_iter().map(|(class, (status, entry))| Self {
            catalog,
            key: format!("{class}XX"),
            status,
            is_range: true,
            entries: vec![entry],
        });
        exact.chain(ranges).collect()
    }

    /// In CommonMark.
    pub(super) fn description(&self) -> String {
        let heading = match self.status {
            _ if self.is_range => "Any other status of this class",
            status if status.is_success() => "An error, though the status line says success",
            status => reason_phrase(status.as_u16()),
        };
        let mut description = format!("{heading}\n");
        for entry in &self.entries {
            let meaning = match self.has_as_catch_all(entry) {
                true => CATCH_ALL.to_owned(),
                false => markdown::summary_markdown(entry.description(), entry.message()),
            };
            description += &format!("\n- {}: {meaning}", code_span(entry.code()));
            if entry.status_varies() {
                description += &format!(" ({STATUS_VARIES})");
            }
        }
        description
    }

    /// Whether the entry is here only as a class fallback, with another status than its own.
    fn has_as_catch_all(&self, entry: &Entry) -> bool {
        self.status != entry.status() && entry.stands_in_for(self.status)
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

    /// The name, summary and body of an example for each entry that can have one. A class fallback
    /// has none beside the codes of another status, where it would look like that status's usual error.
    pub(super) fn examples(&self) -> impl Iterator<Item = (String, &'static str, Json)> {
        let (mut names, response) = (Names::default(), self.response);
        let &Response { catalog, status, is_range, .. } = response;
        let entries =
            self.entries.iter().filter(move |it| is_range || !response.has_as_catch_all(it));
        entries.filter_map(move |&entry| {
            let mut example = sample::valid_example(entry)?;
            example.status = if status.is_success() { entry.status() } else { status };
            // Viewers list examples by their summaries.
            Some((names.claim(entry.code()), entry.code(), example.body(catalog)))
        })
    }
}
