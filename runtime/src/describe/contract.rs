//! What a schema or a manifest may promise about one entry's responses.

use std::ops::RangeInclusive;

use super::content::{Constant, Content};
use super::entry::{EntryAnalysis, Presence};
use super::tree::{Node, When};
use crate::model::catalog::{Detail, Fallback};
use crate::model::envelope::Slot;
use crate::text::json::Json;

/// A member of an object whose key is known before the error is.
pub(crate) struct KnownMember {
    pub(crate) key: &'static str,
    pub(crate) value: MemberValue,
    pub(crate) presence: Presence,
}

pub(crate) enum MemberValue {
    Declared(Node),
    /// One of those that `..details` gives.
    Detail {
        detail: &'static Detail,
        as_text: bool,
    },
}

/// The values that a slot can have in one entry's responses.
pub(crate) enum SlotValues {
    Fixed(Json),
    /// Any status whose first digit is in this range.
    Statuses(RangeInclusive<u16>),
    Any,
}

impl EntryAnalysis<'_> {
    /// The members of an object or an issue, also those that this entry never sends.
    pub(crate) fn members(self, object: Node) -> Vec<KnownMember> {
        let mut members = Vec::new();
        for node in object.children() {
            if let Content::Details { as_text } = node.content {
                members.extend(self.spread_details().map(|(detail, presence)| KnownMember {
                    key: detail.key(),
                    value: MemberValue::Detail { detail, as_text },
                    presence,
                }));
            } else if node.content == Content::FirstIssue && self.entry.has_issues() {
                members.extend(self.members(node).into_iter().map(|member| KnownMember {
                    presence: member.presence.min(self.with_issues()),
                    ..member
                }));
            } else if let Some(key) = node.key().filter(|_| node.when != When::Spread) {
                // Requiring `issues` under `if issues` would change the types of generated clients.
                let is_certain = node.is_ensured && node.content != Content::Issues;
                let presence = if is_certain { Presence::Always } else { self.written(node) };
                members.push(KnownMember { key, value: MemberValue::Declared(node), presence });
            }
        }
        members
    }

    /// Whether a node may be written as `null` for want of a value.
    pub(crate) fn may_be_null(self, node: Node) -> bool {
        if node.is_skipped_if_empty() || node.is_ensured || self.filled(node) == Presence::Always {
            return false;
        }
        if let Content::Detail(key) = node.content {
            !self.detail(key).is_some_and(|detail| detail.is_always_sent_with(self.entry))
        } else if node.content == Content::Choice {
            node.children().any(|option| self.may_be_null(option))
        } else {
            !node.content.is_collection()
        }
    }

    /// The JSON type of a slot, and its values.
    pub(crate) fn slot(self, slot: Slot) -> (&'static str, SlotValues) {
        let (entry, status) = (self.entry, self.entry.status().as_u16());
        let statuses = |own| match entry.fallback() {
            _ if entry.status_varies() => SlotValues::Statuses(4..=5),
            Some(Fallback::Class) => SlotValues::Statuses(status / 100..=status / 100),
            Some(Fallback::Status) | None => SlotValues::Fixed(own),
        };
        let values = match slot {
            Slot::Code if entry.has_numeric_code() => {
                return ("integer", SlotValues::Fixed(Json::Literal(entry.code().to_owned())));
            }
            Slot::Code => SlotValues::Fixed(entry.code().into()),
            Slot::Status => statuses(Json::Literal(status.to_string())),
            Slot::StatusString => statuses(Json::String(status.to_string())),
            // Any other link may move, as wording may change.
            Slot::DocsUrl => match self.catalog.docs_url(entry) {
                Some(url) if self.is_identified_by_link() => SlotValues::Fixed(Json::String(url)),
                _ => SlotValues::Any,
            },
            Slot::Message
            | Slot::Title
            | Slot::RequestId
            | Slot::RequestPath
            | Slot::Retryable
            | Slot::RetryAfter
            | Slot::RetryAfterMs
            | Slot::RetryAfterDuration => SlotValues::Any,
        };
        (slot.facts().json_type, values)
    }

    /// The name of each header that the envelope may send, with its text if that is constant.
    pub(crate) fn headers(self) -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
        self.envelope_headers().filter_map(move |(name, node)| {
            let mut options = node.children().chain([node]);
            let content = options.find(|&it| self.filled(it) != Presence::Never)?.content;
            let text = if let Content::Constant(Constant::String(text)) = content {
                Some(text)
            } else if let Content::Tag(tag) = content {
                self.entry.tag(tag)
            } else {
                (content == Content::Slot(Slot::Code)).then(|| self.entry.code())
            };
            Some((name, text))
        })
    }

    /// Whether the envelope sends such a value or tests it with `if`.
    fn depends_on(self, is_wanted: impl Fn(Content) -> bool) -> bool {
        let is_tested = |node: Node| matches!(node.when, When::If(tested) if is_wanted(tested));
        self.tree.nodes().any(|node| is_wanted(node.content) || is_tested(node))
    }

    /// The name and the value of each of the entry's tags that a client can see.
    pub(crate) fn visible_tags(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.entry.tags().filter(move |&(name, _)| self.depends_on(|it| it == Content::Tag(name)))
    }

    /// When the envelope shows a wait that the variant itself gives. Unlike a schema, the manifest
    /// leaves out the wait of a bare response, which no change to the catalog can take away.
    pub(crate) fn own_wait(self) -> Presence {
        match self.entry.has_retry_after() && self.depends_on(Content::is_wait) {
            true if self.entry.always_has_retry_after() => Presence::Always,
            true => Presence::Sometimes,
            false => Presence::Never,
        }
    }

    /// Each alternative of an `else` that the entry may send.
    pub(crate) fn alternatives(self) -> impl Iterator<Item = Node> {
        let options = self.tree.nodes().filter(|it| matches!(it.when, When::Alternative { .. }));
        options.filter(move |&option| self.may_choose(option))
    }

    /// The keys that share an object with the messages by field, and so hide the issues of a field
    /// with that name. Unlike [`members`](Self::members), it counts only responses that have
    /// issues, and gives a key once for each alternative of its value.
    pub(crate) fn keys_beside_issues(self) -> Vec<(&'static str, Presence)> {
        let spreads = self.tree.nodes().filter(|it| matches!(it.content, Content::ByField { .. }));
        let objects = spreads.filter_map(Node::parent).filter(|_| self.entry.has_issues());
        let mut keys = Vec::new();
        for KnownMember { key, value, presence } in objects.flat_map(|it| self.members(it)) {
            match value {
                MemberValue::Detail { .. } => keys.push((key, presence)),
                MemberValue::Declared(node) if node.when == When::Always => {
                    keys.push((key, Presence::Always));
                }
                MemberValue::Declared(node) if node.content == Content::Choice => {
                    keys.extend(node.children().map(|option| (key, self.filled(option))));
                }
                MemberValue::Declared(node) => keys.push((key, self.filled(node))),
            }
        }
        keys
    }
}
