//! The order of the page's sections, and the page as markdown.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use super::anchors;
use super::draft::Draft;
use super::settings::Page;
use super::topic::Topic;
use crate::model::catalog::Catalog;
use crate::text::markdown::read::{self, Source};
use crate::text::markdown::tree::Block;
use crate::text::markdown::write;

/// A link definition that nothing uses: the one comment that MDX and the others all take.
const NOTICE: &str =
    "[//]: # (Generated from the error catalog. Change the catalog, not this file.)";

impl Catalog {
    /// The API's "Errors" chapter: the envelope, tables of the codes, a section for each code,
    /// sample code, and how to retry. GitHub, MDX, VitePress, MkDocs and mdBook show it alike.
    ///
    /// Each code has an anchor, so a `docs_url` that ends in `#{code}` lands on its section.
    /// [`page`](Self::page) has the settings, and the feature `export` has helpers that keep a
    /// committed copy current.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     /// No such order.
    ///     #[api_error(status = 404)]
    ///     NotFound,
    /// }
    ///
    /// let page = ApiError::CATALOG.markdown();
    /// assert!(page.contains("| [`not_found`](#not_found) | 404 | No | No such order. |"));
    /// ```
    pub fn markdown(&self) -> String {
        self.page().to_string()
    }
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut blocks = Draft::of(self).blocks;
        anchors::leave_to_sites(&mut blocks);
        let has_title = matches!(blocks.first(), Some(Block::Heading(title)) if title.level == 1);
        let (title, rest) = blocks.split_at(has_title.into());
        let mut parts = vec![write::blocks(title), NOTICE.to_owned(), write::blocks(rest)];
        parts.retain(|part| !part.is_empty());
        writeln!(f, "{}", parts.join("\n\n"))
    }
}

impl<'a> Draft<'a> {
    pub(super) fn of(page: &'a Page<'a>) -> Self {
        let mut draft = Self::new(page);
        draft.heading(1, page.title.as_str(), None);
        match &page.intro {
            Some(intro) => draft.blocks.extend(read::blocks(intro, Source::Markdown, 1)),
            None => draft.overview(),
        }
        let (mut left_out, mut of_layers) = (HashSet::new(), Vec::new());
        for topic in Topic::ALL {
            let start = draft.blocks.len();
            draft.write(topic);
            if !draft.shows(topic) {
                left_out.extend(anchors::targets(&draft.blocks.split_off(start)));
                left_out.insert(format!("#{}", draft.free_anchor(topic.anchor())));
            }
            if topic == Topic::Retrying {
                of_layers = draft.added_sections(&mut left_out);
            }
        }
        anchors::keep_headings_off_anchors(&mut draft.blocks);
        if !(left_out.is_empty() && of_layers.is_empty()) {
            draft.unlink(&left_out, of_layers);
        }
        draft
    }

    fn write(&mut self, topic: Topic) {
        match topic {
            Topic::Body => self.body(),
            Topic::Table => self.table_of_codes(),
            Topic::ByStatus => self.table_by_status(),
            Topic::Codes => self.sections_of_codes(),
            Topic::Validation => self.validation(),
            Topic::Handling => self.handling(),
            Topic::Retrying => self.retrying(),
            Topic::OtherStatuses => self.other_statuses(),
            Topic::OldCodes => self.old_codes(),
        }
    }

    /// Returns the blocks that layers wrote.
    fn added_sections(&mut self, left_out: &mut HashSet<String>) -> Vec<Range<usize>> {
        let mut of_layers = Vec::new();
        for (position, section) in self.page.sections.iter().enumerate() {
            let (section_start, layers_before) = (self.blocks.len(), of_layers.len());
            self.heading(2, section.title.as_str(), self.anchor_of_section(position));
            for (number, text) in section.texts.iter().enumerate() {
                let start = self.blocks.len();
                self.blocks.extend(read::blocks(text, Source::Markdown, 2));
                if number == 0 && section.anchor.is_some() {
                    of_layers.push(start..self.blocks.len());
                    if let Some(ids) = &section.request_ids {
                        self.places_of_request_id(&ids.header);
                    }
                }
            }
            if section.anchor.is_some_and(|anchor| self.page.omitted.contains(&anchor)) {
                left_out.extend(anchors::targets(&self.blocks.split_off(section_start)));
                of_layers.truncate(layers_before);
            }
        }
        of_layers
    }

    /// A layer may name a code or a section that this page lacks.
    fn unlink(&mut self, left_out: &HashSet<String>, of_layers: Vec<Range<usize>>) {
        let present = anchors::targets(&self.blocks);
        let is_missing = |target: &str| target.starts_with('#') && !present.contains(target);
        anchors::unlink(&mut self.blocks, &|target| {
            left_out.contains(target) && is_missing(target)
        });
        for blocks in of_layers {
            anchors::unlink(&mut self.blocks[blocks], &is_missing);
        }
    }
}
