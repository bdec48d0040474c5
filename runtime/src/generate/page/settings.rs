//! The page, and the methods that set it up.

use super::section::{LAYER_ANCHORS, Section};
use super::topic::Topic;
use crate::model::catalog::Catalog;
use crate::model::retry::RetryPolicy;

/// An API's "Errors" page, from [`Catalog::page`]. Its `Display` is markdown that GitHub, MDX,
/// VitePress, MkDocs and mdBook show alike, and is the same on every run.
///
/// The [module](super) has an example.
#[derive(Debug, Clone)]
#[must_use = "call `to_string` or `to_html`"]
pub struct Page<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) title: String,
    pub(super) intro: Option<String>,
    pub(super) group_tag: Option<String>,
    pub(super) sections: Vec<Section>,
    pub(super) omitted: Vec<&'static str>,
    pub(super) policy: RetryPolicy,
    pub(super) request_id: Option<String>,
}

impl Catalog {
    /// Returns the page that [`markdown`](Self::markdown) writes, so that you can change its
    /// settings.
    ///
    /// ```
    /// # use api_error_catalog::ApiErrorCatalog;
    /// # #[derive(Debug, ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 404)] NotFound }
    /// assert_eq!(ApiError::CATALOG.page().to_string(), ApiError::CATALOG.markdown());
    /// ```
    pub fn page(&self) -> Page<'_> {
        Page {
            catalog: self,
            title: "Errors".to_owned(),
            intro: None,
            group_tag: None,
            sections: Vec::new(),
            omitted: Vec::new(),
            policy: self.retry_policy(),
            request_id: None,
        }
    }
}

impl Page<'_> {
    /// Sets the title, as plain text; "Errors" by default. With an empty one the markdown has no
    /// top heading, for a site that writes its own.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the markdown under the title, in place of the default paragraph.
    pub fn intro(mut self, markdown: impl Into<String>) -> Self {
        self.intro = Some(markdown.into());
        self
    }

    /// Puts the codes under a heading for each value of this tag, in the order in which the values
    /// first appear. Codes without the tag come last, under "Other".
    pub fn group_by_tag(mut self, name: impl Into<String>) -> Self {
        self.group_tag = Some(name.into());
        self
    }

    /// Adds a section, after the one on retries and those added before. A section with the title
    /// "Handling errors" or "Codes by status" replaces the generated section of that name.
    pub fn section(mut self, section: Section) -> Self {
        self.sections.push(section);
        self
    }

    /// Leaves out a generated section. Links into it become plain text.
    ///
    /// The anchors are `the-error-body`, `codes-at-a-glance`, `codes-by-status`, `codes-in-detail`,
    /// `validation-issues`, `handling-errors`, `when-to-retry`, `other-failures` and
    /// `deprecated-and-retired-codes`, and for the layers' sections `request-id` and `idempotency`.
    ///
    /// # Panics
    ///
    /// If the anchor is none of those.
    #[track_caller]
    pub fn omit(mut self, anchor: impl AsRef<str>) -> Self {
        let anchor = anchor.as_ref();
        let name = anchor.strip_prefix('#').unwrap_or(anchor);
        // A section's anchor ends like this if a code has the same name.
        let name = name.trim_end_matches("-reference");
        let known = [&Topic::ALL.map(Topic::anchor)[..], &LAYER_ANCHORS].concat();
        let Some(name) = known.iter().find(|&&known| known == name) else {
            let known = known.join(", ");
            panic!("the page has no section {anchor:?} to omit; its anchors are {known}");
        };
        self.omitted.push(name);
        self
    }

    /// Sets the policy that the section on retries describes; the catalog's by default.
    pub const fn retry_policy(mut self, policy: RetryPolicy) -> Self {
        self.policy = policy;
        self
    }

    /// Sets the request id in the examples, for a server whose ids are not UUIDs.
    pub fn example_request_id(mut self, id: impl Into<String>) -> Self {
        self.request_id = Some(id.into());
        self
    }
}
