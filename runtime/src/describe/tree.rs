//! An envelope as a tree, in which each node carries the condition on which it is written.

use std::iter;
use std::ops::Deref;

use super::content::{Constant, Content};
use crate::text::json::Json;

/// The body and then each header, with every node before its children. [`Tree::of`] makes it.
#[derive(Clone, Copy)]
pub(crate) struct Tree(pub(super) &'static [NodeData]);

/// One value or spread of a [`Tree`].
#[derive(Clone, Copy)]
pub(crate) struct Node {
    tree: Tree,
    index: usize,
}

pub(crate) struct NodeData {
    pub(crate) content: Content,
    pub(crate) when: When,
    /// A spread has the path of its object, and an alternative that of its `else`.
    pub(crate) path: Vec<PathSegment>,
    pub(crate) scope: Scope,
    /// Whether an `if` around the value guarantees that it is present, as in `[tag("a") if tag("a")]`.
    pub(super) is_ensured: bool,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
}

/// The condition on which a node is written into its parent.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum When {
    /// Whatever its value is. An absent value is `null`.
    Always,
    /// `"key"?:` or a header, which is left out when its value is absent or empty.
    UnlessEmpty,
    /// A spread, which adds as many members or items as it has.
    Spread,
    /// `value if x`, with the content that `x` names.
    If(Content),
    /// When all earlier alternatives are absent or empty, and this one is not or is the last.
    Alternative { position: usize, is_last: bool },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PathSegment {
    Key(&'static str),
    Index(usize),
    /// The declared index of an item whose real index varies, because it or an item before it has
    /// an `if` or is `..path`.
    VaryingIndex(usize),
    EachIssue,
    /// The whole path of a header.
    Header(&'static str),
}

/// Whether a node stands in an issue. A slot, tag or detail there still belongs to the error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Error,
    EachIssue,
    FirstIssue,
}

impl Tree {
    pub(crate) const fn body(self) -> Node {
        Node { tree: self, index: 0 }
    }

    /// The name and the value of each header.
    pub(super) fn headers(self) -> impl Iterator<Item = (&'static str, Node)> {
        let roots = self.nodes().filter(|node| node.parent.is_none());
        roots.filter_map(|node| Some((node.header_name()?, node)))
    }

    pub(super) fn nodes(self) -> impl Iterator<Item = Node> {
        (0..self.0.len()).map(move |index| Node { tree: self, index })
    }

    /// The nodes that a document lists, those of the body first. An `else` and a `..first_issue`
    /// are listed as their children are, and so is an object or a list that is the whole body.
    pub(crate) fn places(self) -> impl Iterator<Item = Node> {
        self.nodes().filter(|node| {
            let is_whole_body = node.index == 0;
            !(matches!(node.content, Content::Choice | Content::FirstIssue)
                || is_whole_body && matches!(node.content, Content::Object | Content::List))
        })
    }

    pub(crate) fn body_places(self) -> impl Iterator<Item = Node> {
        self.places().filter(|node| node.header_name().is_none())
    }

    pub(crate) fn header_places(self) -> impl Iterator<Item = Node> {
        self.places().filter(|node| node.header_name().is_some())
    }

    /// The first `..details` or `..details_as_text`.
    pub(crate) fn details_spread(self) -> Option<Node> {
        self.places().find(|node| matches!(node.content, Content::Details { .. }))
    }

    /// The `detail("key")` that sends this detail in place of `..details`. One in a header is
    /// only a copy of what `..details` sends.
    pub(crate) fn place_of_detail(self, key: &'static str) -> Option<Node> {
        let place = self.places().find(|node| node.content == Content::Detail(key));
        place.filter(|node| node.header_name().is_none() || self.details_spread().is_none())
    }

    /// A constant such as `"ok": false` at the top of the body, which tells an error from a success.
    pub(crate) fn error_flag(self) -> Option<(&'static str, bool)> {
        self.body().children().find_map(|member| {
            let Content::Constant(Constant::Bool(flag)) = member.content else { return None };
            Some((member.key()?, flag))
        })
    }

    /// Whether a body has all of an error's issues, and not only the first.
    pub(crate) fn lists_all_issues(self) -> bool {
        self.nodes().any(|node| matches!(node.content, Content::Issues | Content::ByField { .. }))
    }
}

impl Deref for Node {
    type Target = NodeData;

    fn deref(&self) -> &NodeData {
        &self.tree.0[self.index]
    }
}

impl Node {
    pub(crate) fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.tree.0[self.index].children.iter().map(move |&index| Self { index, ..self })
    }

    pub(super) fn parent(self) -> Option<Self> {
        self.parent.map(|index| Self { index, ..self })
    }

    /// This node, then each around it.
    pub(crate) fn ancestry(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |node| node.parent())
    }

    pub(super) fn earlier_siblings(self) -> impl Iterator<Item = Self> {
        let siblings = self.parent().into_iter().flat_map(Self::children);
        siblings.take_while(move |sibling| sibling.index < self.index)
    }

    /// The condition of the member, item or header that the node fills. For an alternative, that is
    /// the condition of its `else`.
    pub(crate) fn outer_when(self) -> When {
        self.parent().filter(|parent| parent.content == Content::Choice).unwrap_or(self).when
    }

    pub(crate) fn is_under_if_or_else(self) -> bool {
        self.ancestry().any(|node| matches!(node.when, When::If(_) | When::Alternative { .. }))
    }

    /// Whether an absent or empty value is left out, or gives way to the next alternative.
    pub(crate) fn is_skipped_if_empty(self) -> bool {
        matches!(self.outer_when(), When::UnlessEmpty | When::Spread)
            || matches!(self.when, When::Alternative { is_last: false, .. })
    }

    /// Whether it is an alternative after the first, or a spread in one.
    pub(crate) fn is_later_alternative(self) -> bool {
        let mut at_same_path = self.ancestry().take_while(|node| node.path == self.path);
        at_same_path.any(|node| matches!(node.when, When::Alternative { position: 1.., .. }))
    }

    pub(super) fn is_constant(self) -> bool {
        matches!(self.content, Content::Constant(_))
    }

    pub(crate) fn header_name(self) -> Option<&'static str> {
        if let [PathSegment::Header(name)] = self.path[..] { Some(name) } else { None }
    }

    /// The key of a member.
    pub(super) fn key(self) -> Option<&'static str> {
        if let Some(&PathSegment::Key(key)) = self.path.last() { Some(key) } else { None }
    }

    /// A name such as `issues[].path` or `error.details.{field}`, which only the alternatives of
    /// an `else` share. That of the whole body is empty.
    pub(crate) fn name(self) -> String {
        let (path, dot) = (self.path_text(), if self.path.is_empty() { "" } else { "." });
        if let Content::Details { .. } = self.content {
            format!("{path}{dot}{{detail}}")
        } else if let Content::ByField { .. } = self.content {
            format!("{path}{dot}{{field}}")
        } else {
            path
        }
    }

    /// The path as JavaScript would write it.
    pub(crate) fn path_text(self) -> String {
        let is_word = |key: &str| {
            !key.is_empty() && key.bytes().all(|b| b.is_ascii_alphanumeric() || b"_-".contains(&b))
        };
        let text = |(position, &segment)| match segment {
            PathSegment::Key(key) if !is_word(key) => format!("[{}]", Json::from(key).inline()),
            PathSegment::Key(key) if position > 0 => format!(".{key}"),
            PathSegment::Key(name) | PathSegment::Header(name) => name.to_owned(),
            PathSegment::Index(index) | PathSegment::VaryingIndex(index) => format!("[{index}]"),
            PathSegment::EachIssue => "[]".to_owned(),
        };
        self.path.iter().enumerate().map(text).collect()
    }
}
