//! What the entries that share an envelope send between them.
//!
//! The page describes an envelope for bare errors too, and the error layer passes on the
//! `Retry-After` of any bare response. So a group may always have a wait, though no entry declares one.

use super::content::Content;
use super::entry::{EntryAnalysis, Presence};
use super::tree::{Node, When};
use crate::model::catalog::{Catalog, Entry};

#[derive(Clone, Copy)]
pub(crate) struct GroupAnalysis<'a> {
    pub(crate) catalog: &'a Catalog,
    /// All of them are sent in one envelope.
    pub(crate) entries: &'a [&'static Entry],
}

/// In which responses a node is sent. The default is all of them.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Occasion {
    /// Only where an earlier alternative of an `else` is not.
    pub(crate) is_otherwise: bool,
    /// Only where this is present.
    pub(crate) needs: Option<Content>,
}

impl<'a> GroupAnalysis<'a> {
    pub(crate) fn each(self) -> impl Iterator<Item = EntryAnalysis<'a>> {
        self.entries.iter().map(move |&entry| EntryAnalysis::new(self.catalog, entry))
    }

    fn filled(self, node: Node) -> Presence {
        let each = self.each().map(|entry| entry.filled(node));
        let agreed = each.reduce(|a, b| if a == b { a } else { Presence::Sometimes });
        if node.content.is_wait() { Presence::Sometimes } else { agreed.unwrap_or(Presence::Never) }
    }

    /// Whether each `if` and `else` around a node lets it through for some entry.
    pub(crate) fn reaches(self, node: Node) -> bool {
        node.ancestry().all(|outer| match outer.when {
            When::Alternative { .. } => self.each().any(|entry| entry.may_choose(outer)),
            When::If(tested) => {
                tested.is_wait() || self.each().any(|entry| entry.written(outer) != Presence::Never)
            }
            When::Always | When::UnlessEmpty | When::Spread => true,
        })
    }

    /// `None` if no entry sends the node. Of several conditions, it gives the innermost.
    pub(crate) fn occasion(self, node: Node) -> Option<Occasion> {
        let is_optional = matches!(node.outer_when(), When::UnlessEmpty | When::Spread);
        let filled = if is_optional { self.filled(node) } else { Presence::Always };
        (filled != Presence::Never && self.reaches(node)).then(|| {
            let outer = node.ancestry().find_map(|it| self.condition_of(it)).unwrap_or_default();
            let own = (filled == Presence::Sometimes).then_some(node.content);
            Occasion { needs: own.or(outer.needs), ..outer }
        })
    }

    /// What the node's own `if` or `else` asks; `None` if that is always met.
    fn condition_of(self, node: Node) -> Option<Occasion> {
        let needs = |content| Occasion { is_otherwise: false, needs: Some(content) };
        match node.when {
            When::If(tested) => Some(needs(tested)),
            When::Alternative { is_last, .. } => {
                if node.earlier_siblings().any(|it| self.filled(it) != Presence::Never) {
                    return Some(Occasion { is_otherwise: true, needs: None });
                }
                (!is_last && self.filled(node) != Presence::Always).then(|| needs(node.content))
            }
            When::Always | When::UnlessEmpty | When::Spread => None,
        }
    }

    /// When a slot, a tag or a detail is written as `null` for want of a value.
    pub(crate) fn sends_null(self, node: Node) -> Presence {
        let may_be_absent =
            matches!(node.content, Content::Slot(_) | Content::Tag(_) | Content::Detail(_));
        match self.filled(node) {
            _ if !may_be_absent || node.is_skipped_if_empty() || node.is_ensured => Presence::Never,
            Presence::Never => Presence::Always,
            Presence::Sometimes => Presence::Sometimes,
            Presence::Always => Presence::Never,
        }
    }
}
