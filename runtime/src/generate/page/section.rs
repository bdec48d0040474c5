//! A section that does not come from the catalog.

use crate::text::markdown::tree::{Inline, Line};
use crate::text::markdown::write;
use crate::text::percent;

/// Those of the layers' sections.
pub(super) const LAYER_ANCHORS: [&str; 2] = ["request-id", "idempotency"];

/// A section for [`Page::section`](super::Page::section).
///
/// ```
/// use api_error_catalog::page::Section;
///
/// let section = Section::new("Common problems", "A [`not_found`](#not_found) for a new order:")
///     .append("- Is the key a *test* key?");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub struct Section {
    pub(super) title: String,
    pub(super) texts: Vec<String>,
    /// A layer's section has one, and its first text is generated.
    pub(super) anchor: Option<&'static str>,
    pub(super) request_ids: Option<RequestIds>,
}

/// What the error layer's section tells the rest of the page.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct RequestIds {
    pub(super) header: String,
    pub(super) are_uuids: bool,
}

impl Section {
    /// Makes a section. The title is plain text. The markdown is rewritten like a doc comment, so
    /// that it is safe on every site, and its headings become subheadings of the title.
    pub fn new(title: impl Into<String>, markdown: impl Into<String>) -> Self {
        Self { title: title.into(), texts: vec![markdown.into()], anchor: None, request_ids: None }
    }

    /// Adds markdown at the end, for example your own advice in a layer's section.
    pub fn append(mut self, markdown: impl Into<String>) -> Self {
        self.texts.push(markdown.into());
        self
    }

    #[doc(hidden)]
    pub const fn __of_layer(mut self, anchor: &'static str) -> Self {
        self.anchor = Some(anchor);
        self
    }

    #[doc(hidden)]
    pub fn __request_ids(mut self, header: String, are_uuids: bool) -> Self {
        self.request_ids = Some(RequestIds { header, are_uuids });
        self
    }
}

/// A link to the code's section, as markdown.
pub fn code_link(code: &str) -> String {
    write::line(&link_to_code(code))
}

pub(super) fn link_to_code(code: &str) -> Line {
    Inline::Link { target: format!("#{}", percent::code(code)), label: Line::code(code) }.into()
}
