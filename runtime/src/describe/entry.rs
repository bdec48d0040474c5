//! Whether one entry always, sometimes or never sends each value of its envelope.

use super::content::{Constant, Content};
use super::slots::Availability;
use super::tree::{Node, Tree, When};
use crate::model::catalog::{Catalog, Detail, DetailType, Entry};
use crate::model::envelope::{Declaration, Slot};

/// In how many of an entry's responses something is true.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Presence {
    Never,
    Sometimes,
    Always,
}

impl Presence {
    const fn sometimes_if(is_possible: bool) -> Self {
        if is_possible { Self::Sometimes } else { Self::Never }
    }

    const fn always_if(is_true: bool) -> Self {
        if is_true { Self::Always } else { Self::Never }
    }

    const fn at_least_sometimes(is_certain: bool) -> Self {
        if is_certain { Self::Always } else { Self::Sometimes }
    }

    /// When at least one of them is true.
    pub(super) fn any(each: impl Iterator<Item = Self>) -> Self {
        each.max().unwrap_or(Self::Never)
    }
}

/// An entry of [`Catalog::listed`], in the envelope in which that catalog sends it.
#[derive(Clone, Copy)]
pub(crate) struct EntryAnalysis<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) entry: &'static Entry,
    pub(crate) tree: Tree,
    /// Whether a detail that is no `Option` may be left out like one, which only its schema tells.
    pub(crate) may_be_none: fn(&Detail) -> bool,
}

impl<'a> EntryAnalysis<'a> {
    pub(crate) fn new(catalog: &'a Catalog, entry: &'static Entry) -> Self {
        Self { catalog, entry, tree: Tree::of(catalog.envelope_of(entry)), may_be_none: |_| false }
    }

    pub(crate) const fn envelope(self) -> &'static Declaration {
        self.catalog.envelope_of(self.entry)
    }

    pub(crate) fn detail(self, key: &str) -> Option<&'static Detail> {
        self.entry.details().iter().find(|detail| detail.key() == key)
    }

    /// The details that `..details` gives, and when it gives each.
    pub(super) fn spread_details(self) -> impl Iterator<Item = (&'static Detail, Presence)> {
        let named = self.envelope().named_details();
        let spread = self.entry.details().iter().filter(|detail| !named.contains(&detail.key()));
        spread.map(move |detail| {
            let is_certain = detail.is_always_sent_with(self.entry) && !(self.may_be_none)(detail);
            (detail, Presence::at_least_sometimes(is_certain))
        })
    }

    /// The envelope's headers that the variant does not replace with its own.
    pub(super) fn envelope_headers(self) -> impl Iterator<Item = (&'static str, Node)> {
        let is_own =
            move |name| self.entry.headers().any(|(own, _)| own.eq_ignore_ascii_case(name));
        self.tree.headers().filter(move |&(name, _)| !is_own(name))
    }

    /// The names of the envelope's headers whose value the entry alone decides.
    pub(crate) fn headers_fixed_by_entry(self) -> impl Iterator<Item = &'static str> {
        let is_of_entry = |node: Node| {
            matches!(node.content, Content::Slot(Slot::Code | Slot::Retryable) | Content::Tag(_))
        };
        let is_fixed = move |node: Node| match node.content == Content::Choice {
            true => node.children().all(|it| is_of_entry(it) || it.is_constant()),
            false => is_of_entry(node),
        };
        self.envelope_headers().filter(move |&(_, node)| is_fixed(node)).map(|(name, _)| name)
    }

    /// When a body has this detail, whose place may be under an `if` or an `else`.
    pub(crate) fn sends(self, detail: &Detail) -> Presence {
        let is_set = Presence::at_least_sometimes(detail.is_always_sent_with(self.entry));
        self.carries(self.tree.body(), Content::Detail(detail.key())).min(is_set)
    }

    /// When a node that is written holds `wanted`, a slot or a detail, provided that has a value.
    pub(super) fn carries(self, node: Node, wanted: Content) -> Presence {
        let in_child = |child: Node| match child.when {
            When::Spread => self.carries(child, wanted),
            When::Always | When::UnlessEmpty | When::If(_) | When::Alternative { .. } => {
                self.carries(child, wanted).min(self.written(child))
            }
        };
        let in_children = || Presence::any(node.children().map(in_child));
        match node.content {
            Content::Object | Content::List => in_children(),
            Content::Issues | Content::FirstIssue => in_children().min(self.with_issues()),
            Content::Choice => {
                // Issues that an `else` chooses are never empty, so they do hold their slots. Stored
                // manifests call a detail there optional, and it must stay so.
                let in_chosen = |option: Node| match (option.content, wanted) {
                    (Content::Issues, Content::Slot(_)) => {
                        Presence::any(option.children().map(in_child))
                    }
                    _ => in_child(option),
                };
                let mut options = node.children().rev();
                let last = options.next().map_or(Presence::Never, in_child);
                options.fold(last, |later, option| match (self.filled(option), in_chosen(option)) {
                    (Presence::Never, _) => later,
                    (Presence::Sometimes, own) if own != later => Presence::Sometimes,
                    (_, own) => own,
                })
            }
            Content::Details { .. } => {
                let named = self.envelope().named_details();
                Presence::always_if(matches!(wanted, Content::Detail(key) if !named.contains(&key)))
            }
            Content::Slot(_) | Content::Detail(_) => Presence::always_if(node.content == wanted),
            Content::Constant(_)
            | Content::IssueSlot(_)
            | Content::Tag(_)
            | Content::ByField { .. }
            | Content::PathSteps => Presence::Never,
        }
    }

    /// When a node is neither absent nor an empty list or object.
    pub(super) fn filled(self, node: Node) -> Presence {
        self.has(node.content, Some(node))
    }

    /// When a node's own condition is met, provided its parent is written and any earlier
    /// alternative has given way.
    pub(super) fn written(self, node: Node) -> Presence {
        match node.when {
            When::Always | When::Alternative { is_last: true, .. } => Presence::Always,
            When::UnlessEmpty | When::Spread | When::Alternative { .. } => self.filled(node),
            // It follows the retry class, which for a bare error follows the status.
            When::If(Content::Slot(Slot::Retryable)) => Presence::Sometimes,
            When::If(tested) => self.has(tested, None),
        }
    }

    /// Whether an `else` ever sends this alternative.
    pub(crate) fn may_choose(self, option: Node) -> bool {
        option.earlier_siblings().all(|earlier| self.filled(earlier) != Presence::Always)
            && self.written(option) != Presence::Never
    }

    pub(super) fn with_issues(self) -> Presence {
        Presence::sometimes_if(self.entry.has_issues())
    }

    /// `node` is `None` for what an `if` tests, which has no children.
    fn has(self, content: Content, node: Option<Node>) -> Presence {
        let children = || node.into_iter().flat_map(Node::children);
        let any_written = || Presence::any(children().map(|child| self.written(child)));
        match content {
            Content::Constant(constant) => Presence::always_if(constant != Constant::Null),
            Content::Slot(slot) => self.available(slot.facts().availability),
            Content::IssueSlot(slot) => self.available(slot.facts().availability),
            Content::Tag(name) => Presence::always_if(self.entry.tag(name).is_some()),
            Content::Detail(key) => self.detail(key).map_or(Presence::Never, |detail| {
                // A float may be written as `null`, and the other types may be empty.
                let is_never_empty = matches!(
                    detail.value_type(),
                    DetailType::Boolean | DetailType::Integer | DetailType::String
                );
                Presence::at_least_sometimes(
                    is_never_empty && detail.is_always_sent_with(self.entry),
                )
            }),
            Content::Object | Content::List => any_written(),
            Content::Choice => Presence::any(children().map(|option| self.filled(option))),
            Content::FirstIssue => any_written().min(self.with_issues()),
            Content::Issues | Content::ByField { .. } => self.with_issues(),
            Content::Details { .. } => Presence::any(self.spread_details().map(|(_, when)| when)),
            Content::PathSteps => Presence::Sometimes,
        }
    }

    fn available(self, availability: Availability) -> Presence {
        let entry = self.entry;
        match availability {
            Availability::Always => Presence::Always,
            Availability::WhenKnown => Presence::Sometimes,
            Availability::WithDocsUrl => Presence::always_if(!self.catalog.docs_url.is_empty()),
            Availability::WithWait if entry.always_has_retry_after() => Presence::Always,
            // The error layer passes on the `Retry-After` of a bare response.
            Availability::WithWait => {
                Presence::sometimes_if(entry.has_retry_after() || entry.fallback().is_some())
            }
        }
    }
}
