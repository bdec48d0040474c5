//! How a client tells which error it has.

use std::collections::HashSet;

use super::content::Content;
use super::entry::{EntryAnalysis, Presence};
use super::group::GroupAnalysis;
use super::tree::{Node, PathSegment, Scope, Tree, When};
use crate::model::catalog::{Catalog, Entry};
use crate::model::envelope::{IssueSlot, Slot};

/// Stands for the errors that the error layer makes of a status: no tags, details or issues.
static BARE: Entry = Entry::__new("", "", 0, 500, "");

/// The best that a client can count on in every response, from the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Identity {
    /// No response has the code.
    Status,
    /// Only some responses have the code, as when it is sent inside each issue.
    StatusOrCode,
    /// The `docs_url`, which differs for each code.
    Link,
    Code,
}

impl EntryAnalysis<'_> {
    /// When the body or a header holds this slot, provided that has a value.
    fn sends_slot(self, slot: Slot) -> Presence {
        let roots = self.envelope_headers().map(|(_, node)| node).chain([self.tree.body()]);
        Presence::any(roots.map(|root| self.carries(root, Content::Slot(slot))))
    }

    pub(crate) fn identity(self) -> Identity {
        let link = match self.catalog.links_to_each_code() {
            true => self.sends_slot(Slot::DocsUrl),
            false => Presence::Never,
        };
        match (self.sends_slot(Slot::Code), link) {
            (Presence::Always, _) => Identity::Code,
            (_, Presence::Always) => Identity::Link,
            (Presence::Never, Presence::Never) => Identity::Status,
            _ => Identity::StatusOrCode,
        }
    }

    /// Whether a client may tell the error by its `docs_url`, which then must not change. RFC 9457
    /// tells clients to, and they have to if a response may lack the code.
    pub(super) fn is_identified_by_link(self) -> bool {
        let content_type = self.envelope().content_type().trim_start().to_ascii_lowercase();
        self.tree.nodes().any(|node| node.content == Content::Slot(Slot::DocsUrl))
            && (content_type.starts_with("application/problem+json")
                || self.sends_slot(Slot::Code) != Presence::Always)
    }

    /// Whether the value at `path` below `node` is this slot in every response.
    fn always_has_at(self, node: Node, path: &[PathSegment], slot: Slot) -> bool {
        let in_child = |path: &[PathSegment]| {
            let [step, rest @ ..] = path else { return false };
            let child =
                node.children().find(|it| it.when != When::Spread && it.path.last() == Some(step));
            child.is_some_and(|child| self.always_has_at(child, rest, slot))
        };
        if node.content == Content::Choice {
            let mut options = node.children().filter(|&option| self.may_choose(option));
            options.all(|option| self.always_has_at(option, path, slot))
        } else if node.content == Content::Issues {
            // The list is not empty if an empty one gives way to another alternative.
            matches!(node.when, When::Alternative { is_last: false, .. })
                && matches!(path, [PathSegment::Index(0), rest @ ..] if in_child(rest))
        } else if path.is_empty() {
            node.content == Content::Slot(slot)
                || slot == Slot::Message && node.content == Content::IssueSlot(IssueSlot::Message)
        } else {
            in_child(path)
        }
    }
}

impl Catalog {
    fn analyses(&self) -> impl Iterator<Item = EntryAnalysis<'_>> {
        self.listed().chain([&BARE]).map(|entry| EntryAnalysis::new(self, entry))
    }

    fn analyses_in_own_envelope(&self) -> impl Iterator<Item = EntryAnalysis<'_>> {
        self.analyses().filter(|it| it.envelope().is_same_as(self.envelope()))
    }

    /// Where every error in the catalog's own envelope has this slot, so that a client can read it
    /// without a search. The path is one header, or keys and indexes.
    pub(crate) fn fixed_path_to(&self, slot: Slot) -> Option<Vec<PathSegment>> {
        let places = Tree::of(self.envelope()).places();
        places.filter(|node| node.content == Content::Slot(slot)).find_map(|node| {
            let to_first =
                |&it| if it == PathSegment::EachIssue { PathSegment::Index(0) } else { it };
            let (path, root) =
                (Vec::from_iter(node.path.iter().map(to_first)), node.ancestry().last()?);
            let is_fixed = !path.iter().any(|it| matches!(it, PathSegment::VaryingIndex(_)));
            let below_root = &path[root.path.len()..];
            let mut analyses = self.analyses_in_own_envelope();
            (is_fixed && analyses.all(|it| it.always_has_at(root, below_root, slot)))
                .then_some(path)
        })
    }

    /// What identifies every error that is sent in the catalog's own envelope.
    pub(crate) fn identity(&self) -> Identity {
        let identities = self.analyses_in_own_envelope().map(EntryAnalysis::identity);
        let weaker = |a: Identity, b| if a == b { a } else { a.min(b).max(Identity::StatusOrCode) };
        identities.reduce(weaker).unwrap_or(Identity::Status)
    }

    /// The `docs_url` as it was declared, if a client may tell any error by it.
    pub(crate) fn identifying_link(&self) -> Option<String> {
        let is_used = self.analyses().any(EntryAnalysis::is_identified_by_link);
        (is_used && !self.docs_url.is_empty()).then(|| self.docs_url.join("{code}"))
    }
}

impl GroupAnalysis<'_> {
    /// The places at which the schema of each entry has another constant, so that a body matches
    /// only one of them. The entries may have different envelopes, and then there are none.
    pub(crate) fn discriminating_places(self) -> Vec<Node> {
        let (Some(first), mut codes) = (self.each().next(), HashSet::new()) else { return vec![] };
        let is_distinct = |other: EntryAnalysis<'_>| {
            other.envelope().root() == first.envelope().root() && codes.insert(other.entry.code())
        };
        if self.entries.len() == 1 || !self.each().all(is_distinct) {
            return Vec::new();
        }
        let has_own_link =
            self.catalog.links_to_each_code() && self.each().all(|it| it.is_identified_by_link());
        // A schema does not say which item is where in a list with an `if`.
        let mut segments = first.tree.nodes().filter_map(|node| node.path.last().copied());
        let indexes_vary = segments.any(|it| matches!(it, PathSegment::VaryingIndex(_)));
        let discriminates = |node: &Node| {
            (node.content == Content::Slot(Slot::Code)
                || node.content == Content::Slot(Slot::DocsUrl) && has_own_link)
                && node.scope == Scope::Error
                && !node.is_under_if_or_else()
                && (!indexes_vary || node.path.iter().all(|it| matches!(it, PathSegment::Key(_))))
        };
        first.tree.body_places().filter(discriminates).collect()
    }
}
