//! The plan as data.

use super::possible_json::PossibleJson;
use crate::model::catalog::Entry;
use crate::text::json::Shortcut;

/// Where a decoder finds each part of an error in the responses of one envelope.
#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// If several hold the same thing, a decoder takes the first whose value has the right type.
    pub(crate) places: Vec<Place>,
    pub(crate) lists: Vec<IssueList>,
    pub(crate) objects: Vec<OpenObject>,
    pub(crate) has_named_details: bool,
    /// Whether the body is the message as it is. The places are then all in headers.
    pub(crate) is_plain_text: bool,
    /// Whether a declared error is sent with the status of a success.
    pub(crate) has_status_line: bool,
}

/// One value that a decoder reads, and the way to it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Place {
    pub(crate) holds: Holds,
    /// With a header, the path starts at its text and not at the body.
    pub(crate) header: Option<&'static str>,
    pub(crate) path: Vec<Step>,
    /// Lets the Rust decoder jump to the value, if the path has only keys.
    pub(crate) shortcut: Option<Shortcut>,
}

/// What a place holds. Places are tried in this order, so of two forms of one thing the more exact
/// comes first: milliseconds before seconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    Code,
    /// The code or something else, so only a code that the catalog knows counts.
    PossibleCode,
    Status,
    DocsUrl,
    Message,
    Title,
    RequestId,
    Milliseconds,
    Duration,
    Seconds,
    Tag(&'static str),
    Detail {
        key: &'static str,
        /// Whether the envelope leaves the detail out here only if it is empty, as it does for
        /// `"ids"?: detail("ids")`. A decoder can then read a missing list as `[]`.
        is_missing_if_empty: bool,
    },
    IssueMessage,
    IssueCode,
    IssueLocation,
    /// The issue's path is the items of a list, without this many at its start and at its end.
    IssuePath([usize; 2]),
    IssuePointer,
    IssueField,
}

/// One step of the path to a place.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Step {
    Key(&'static str),
    /// A negative one counts from the end.
    Index(isize),
    ListSelector(Box<ListSelector>),
    /// Stays at the value, if that is the wanted side of an `else`.
    Fork(Box<Fork>),
}

/// An item of a list whose positions vary.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ListSelector {
    /// How many items at the start and at the end are not looked at.
    pub(crate) skip: [usize; 2],
    pub(crate) tests: Vec<Test>,
    /// Which of the items that pass the tests it is. A negative one counts from the end.
    pub(crate) index: isize,
    /// How many items must pass the tests. With fewer, the wanted item is missing.
    pub(crate) least: usize,
}

/// Decides which side of `left else right` a value is. If it passes the tests of only one side, it
/// is that side. Otherwise `facts` and `detail` decide.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fork {
    pub(crate) left: Vec<Test>,
    pub(crate) right: Vec<Test>,
    /// For the left side, at least one of these must be true of the error's entry.
    pub(crate) facts: Vec<Fact>,
    /// For the left side, the value must also have the type of this detail.
    pub(crate) detail: Option<&'static str>,
    pub(crate) wants_left: bool,
}

/// A value passes if what it has at `path` fits `shape`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Test {
    /// Keys and indexes only.
    pub(crate) path: Vec<Step>,
    pub(crate) shape: PossibleJson,
}

/// Something that the catalog says of an error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Fact {
    Always,
    HasIssues,
    HasWait,
    HasDetails,
    HasTag(&'static str),
    HasDetail(&'static str),
    AlwaysSends(&'static str),
}

/// A list with an item for each issue.
#[derive(Debug)]
pub(crate) struct IssueList {
    pub(crate) path: Vec<Step>,
    /// Their paths start at an item.
    pub(crate) places: Vec<Place>,
}

/// An object with members that the envelope does not name. The first issue takes its own, then the
/// messages by field do, and the rest are details.
#[derive(Debug, Default)]
pub(crate) struct OpenObject {
    pub(crate) path: Vec<Step>,
    pub(crate) shortcut: Option<Shortcut>,
    /// The keys that are no details here: its own, and those of details with another place.
    pub(crate) keys: Vec<&'static str>,
    pub(crate) first_issue: Option<FirstIssue>,
    pub(crate) by_field: Option<ByField>,
    pub(crate) has_details: bool,
    /// Whether a detail that is no string stands as the string of its JSON.
    pub(crate) is_text: bool,
}

#[derive(Debug)]
pub(crate) struct FirstIssue {
    pub(crate) keys: Vec<&'static str>,
    pub(crate) required: Vec<&'static str>,
    /// Their paths start at the object.
    pub(crate) places: Vec<Place>,
}

#[derive(Debug)]
pub(crate) struct ByField {
    pub(crate) pathless_key: &'static str,
    /// Whether a field has a list of messages, and not one.
    pub(crate) lists_all: bool,
    /// The keys that are never a field's.
    pub(crate) taken: Vec<&'static str>,
}

impl Plan {
    pub(super) fn at(holds: Holds) -> Self {
        Self {
            places: vec![Place { holds, header: None, path: Vec::new(), shortcut: None }],
            ..Self::default()
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.places.is_empty() && self.lists.is_empty() && self.objects.is_empty()
    }

    /// Puts `step` in front of every path.
    pub(super) fn under(mut self, step: &Step) -> Self {
        let places = self.places.iter_mut().map(|place| &mut place.path);
        let lists = self.lists.iter_mut().map(|list| &mut list.path);
        let objects = self.objects.iter_mut().map(|object| &mut object.path);
        places.chain(lists).chain(objects).for_each(|path| path.insert(0, step.clone()));
        self
    }

    pub(super) fn extend(&mut self, other: Self) {
        self.places.extend(other.places);
        self.lists.extend(other.lists);
        self.objects.extend(other.objects);
    }

    /// The places of the code, for when it is not certain that they hold it.
    pub(super) fn possible_codes(&self) -> Self {
        let codes = self.places.iter().filter(|place| place.holds <= Holds::PossibleCode);
        let doubted = |place: &Place| Place { holds: Holds::PossibleCode, ..place.clone() };
        Self { places: codes.map(doubted).collect(), ..Self::default() }
    }

    /// Marks the details as ones that may be missing for another reason than being empty. `except`
    /// is the detail whose emptiness is the very condition.
    pub(super) fn conditional(mut self, except: Option<&str>) -> Self {
        for place in &mut self.places {
            if let Holds::Detail { key, is_missing_if_empty } = &mut place.holds {
                *is_missing_if_empty &= except == Some(key);
            }
        }
        self
    }
}

impl OpenObject {
    /// Whether a detail with this key would stand in this object.
    #[inline]
    pub(crate) fn takes_detail(&self, key: &str) -> bool {
        self.has_details && !self.keys.contains(&key)
    }
}

impl Fact {
    pub(crate) fn is_true_of(self, entry: Option<&Entry>) -> bool {
        let Some(entry) = entry else { return self == Self::Always };
        match self {
            Self::Always => true,
            Self::HasIssues => entry.has_issues(),
            Self::HasWait => entry.has_retry_after(),
            Self::HasDetails => !entry.details().is_empty(),
            Self::HasTag(name) => entry.tag(name).is_some(),
            Self::HasDetail(key) => entry.details().iter().any(|detail| detail.key() == key),
            Self::AlwaysSends(key) => {
                entry.details().iter().any(|it| it.key() == key && it.is_always_sent_with(entry))
            }
        }
    }
}
