//! What an envelope's values come to for one entry, on which docs and contracts must agree.

use crate::model::catalog::{Catalog, Detail, DetailType, Entry};
use crate::model::envelope::{Condition, Declaration, IssueSlot, Member, Slot, Value};

/// When a value is neither absent nor an empty list or object, or when a condition holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Presence {
    Never,
    Sometimes,
    Always,
}

impl Presence {
    const fn sometimes_if(may_be: bool) -> Self {
        if may_be { Self::Sometimes } else { Self::Never }
    }

    const fn always_if(is: bool) -> Self {
        if is { Self::Always } else { Self::Never }
    }

    fn most(each: impl Iterator<Item = Self>) -> Self {
        each.max().unwrap_or(Self::Never)
    }
}

/// A listed entry, as a catalog sends it.
#[derive(Clone, Copy)]
pub(crate) struct EntryAnalysis<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) entry: &'static Entry,
    /// Whether a detail that is no `Option` may be left out like one, which only a schema tells.
    pub(crate) may_be_none: fn(&Detail) -> bool,
}

impl<'a> EntryAnalysis<'a> {
    pub(crate) const fn new(catalog: &'a Catalog, entry: &'static Entry) -> Self {
        Self { catalog, entry, may_be_none: |_| false }
    }

    pub(crate) const fn envelope(self) -> &'static Declaration {
        self.catalog.envelope_of(self.entry)
    }

    pub(crate) fn detail(self, key: &str) -> Option<&'static Detail> {
        self.entry.details().iter().find(|detail| detail.key() == key)
    }

    /// Those that `..details` gives, each with when it is there.
    pub(crate) fn spread_details(self) -> impl Iterator<Item = (&'static Detail, Presence)> {
        let named = self.envelope().named_details();
        let spread = self.entry.details().iter().filter(|detail| !named.contains(&detail.key()));
        spread.map(move |detail| {
            let is_sure = detail.is_always_sent_with(self.entry) && !(self.may_be_none)(detail);
            (detail, Presence::always_if(is_sure).max(Presence::Sometimes))
        })
    }

    /// When a body has this detail, whose place may be under an `if` or an `else`.
    pub(crate) fn sends(self, detail: &Detail) -> Presence {
        let is_set = Presence::always_if(detail.is_always_sent_with(self.entry));
        self.carries(self.envelope().root(), detail.key()).min(is_set.max(Presence::Sometimes))
    }

    /// When a value that is written holds the detail with this key, if the error has that.
    fn carries(self, value: Value, key: &str) -> Presence {
        match value {
            Value::Detail(own) => Presence::always_if(own == key),
            Value::Object(members) => {
                Presence::most(members.iter().map(|&member| self.member_carries(member, key)))
            }
            Value::Issues(members) => {
                self.carries(Value::Object(members), key).min(self.holds(Condition::Issues))
            }
            Value::Array(items) => Presence::most(items.iter().map(|&it| self.carries(it, key))),
            Value::If(&value, condition) => self.carries(value, key).min(self.holds(condition)),
            Value::Else([last]) => self.carries(*last, key),
            Value::Else(&[first, ref later @ ..]) => {
                let (own, instead) =
                    (self.carries_unless_empty(first, key), self.carries(Value::Else(later), key));
                match self.filled(first) {
                    Presence::Never => instead,
                    Presence::Always => own,
                    Presence::Sometimes if own == Presence::Always || own == instead => own,
                    Presence::Sometimes => Presence::Sometimes,
                }
            }
            _ => Presence::Never,
        }
    }

    /// The same for a value that gives way when it is absent or empty.
    fn carries_unless_empty(self, value: Value, key: &str) -> Presence {
        self.carries(value, key).min(self.filled(value))
    }

    fn member_carries(self, member: Member, key: &str) -> Presence {
        match member {
            Member::Required(_, value) => self.carries(value, key),
            Member::Optional(_, value) => self.carries_unless_empty(value, key),
            Member::Details | Member::DetailsAsText => {
                Presence::always_if(!self.envelope().named_details().contains(&key))
            }
            Member::FirstIssue(members) => self.carries(Value::Issues(members), key),
            Member::MessagesByField(_) | Member::MessageByField(_) => Presence::Never,
        }
    }

    pub(crate) fn filled(self, value: Value) -> Presence {
        match value {
            Value::Null => Presence::Never,
            Value::Bool(_) | Value::Number(_) | Value::String(_) => Presence::Always,
            Value::Object(members) => Presence::most(members.iter().map(|&it| self.written(it))),
            Value::Array(items) => Presence::most(items.iter().map(|&item| self.listed(item))),
            Value::Else(options) => Presence::most(options.iter().map(|&it| self.filled(it))),
            Value::If(..) | Value::PathSteps => self.listed(value),
            Value::Tag(name) => Presence::always_if(self.entry.tag(name).is_some()),
            Value::Issues(_) => Presence::sometimes_if(self.entry.has_issues()),
            Value::Detail(key) => self.detail(key).map_or(Presence::Never, |detail| {
                // A float may be `null`, and the other types empty.
                let is_solid = matches!(
                    detail.value_type(),
                    DetailType::Boolean | DetailType::Integer | DetailType::String
                );
                let is_sure = is_solid && detail.is_always_sent_with(self.entry);
                Presence::always_if(is_sure).max(Presence::Sometimes)
            }),
            Value::Slot(slot) => self.slot(slot),
            Value::IssueSlot(IssueSlot::Path | IssueSlot::Field | IssueSlot::Code) => {
                Presence::Sometimes
            }
            Value::IssueSlot(_) => Presence::Always,
        }
    }

    fn slot(self, slot: Slot) -> Presence {
        let entry = self.entry;
        match slot {
            Slot::DocsUrl => Presence::always_if(!self.catalog.docs_url.is_empty()),
            Slot::RequestId | Slot::RequestPath => Presence::Sometimes,
            _ if !is_wait(slot) || entry.always_has_retry_after() => Presence::Always,
            // The error layer passes on the `Retry-After` of a bare response.
            _ => Presence::sometimes_if(entry.has_retry_after() || entry.fallback().is_some()),
        }
    }

    /// When a member gives its object a key.
    fn written(self, member: Member) -> Presence {
        let with_issues = Presence::sometimes_if(self.entry.has_issues());
        match member {
            Member::Required(..) => Presence::Always,
            Member::Optional(_, value) => self.filled(value),
            Member::Details | Member::DetailsAsText => self.holds(Condition::Details),
            Member::FirstIssue(members) => self.filled(Value::Object(members)).min(with_issues),
            Member::MessagesByField(_) | Member::MessageByField(_) => with_issues,
        }
    }

    /// When an item gives its list an element.
    pub(crate) fn listed(self, item: Value) -> Presence {
        match item {
            Value::If(_, condition) => self.holds(condition),
            Value::PathSteps => Presence::Sometimes,
            _ => Presence::Always,
        }
    }

    fn holds(self, condition: Condition) -> Presence {
        match condition {
            // It follows the retry class, which for a bare error follows the status.
            Condition::Slot(Slot::Retryable) => Presence::Sometimes,
            Condition::Slot(slot) => self.slot(slot),
            Condition::Tag(name) => self.filled(Value::Tag(name)),
            Condition::Detail(key) => self.filled(Value::Detail(key)),
            Condition::Issues => Presence::sometimes_if(self.entry.has_issues()),
            Condition::Details => Presence::most(self.spread_details().map(|(_, filled)| filled)),
            Condition::IssueSlot(slot) => self.filled(Value::IssueSlot(slot)),
        }
    }

    /// Whether an `else` of these options may send the one at `position`.
    pub(crate) fn may_choose(self, options: &[Value], position: usize) -> bool {
        let is_reached = options[..position].iter().all(|&it| self.filled(it) != Presence::Always);
        let is_last = position + 1 == options.len();
        is_reached && (is_last || self.filled(options[position]) != Presence::Never)
    }
}

pub(crate) const fn is_wait(slot: Slot) -> bool {
    matches!(slot, Slot::RetryAfter | Slot::RetryAfterMs | Slot::RetryAfterDuration)
}
