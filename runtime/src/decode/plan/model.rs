//! The plan as data.

use super::shape::Shape;
use crate::model::catalog::Entry;
use crate::text::json::Shortcut;

/// Where the responses of one envelope have what.
#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// Of the places for one thing, the first whose value has the right type counts.
    pub(crate) places: Vec<Place>,
    pub(crate) lists: Vec<IssueList>,
    pub(crate) objects: Vec<OpenObject>,
    pub(crate) has_named_details: bool,
    /// Whether the body is the message as it is. The places are then all in headers.
    pub(crate) is_plain_text: bool,
    /// Whether a declared error is sent with the status of a success.
    pub(crate) has_status_line: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Place {
    pub(crate) holds: Holds,
    /// With a header, the path starts at its text and not at the body.
    pub(crate) header: Option<&'static str>,
    pub(crate) path: Vec<Step>,
    /// The Rust reader's way to the end of the path, where it has one.
    pub(crate) shortcut: Option<Shortcut>,
}

/// In the order in which places are tried, so the more exact of two notations comes first.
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
        /// Whether nothing but being empty keeps a detail that is always sent from this place.
        is_missing_if_empty: bool,
    },
    IssueMessage,
    IssueCode,
    IssueLocation,
    /// The items of a list, but for so many at its start and at its end.
    IssuePath([usize; 2]),
    IssuePointer,
    IssueField,
}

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
    /// If fewer pass, it is none of them.
    pub(crate) least: usize,
}

/// The two sides of an `else`. A value is of the side whose tests alone it passes.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fork {
    pub(crate) left: Vec<Test>,
    pub(crate) right: Vec<Test>,
    /// Where the tests do not decide, it is of the left side if one of these is true ..
    pub(crate) facts: Vec<Fact>,
    /// .. and it has the type of this detail.
    pub(crate) detail: Option<&'static str>,
    pub(crate) wants_left: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Test {
    /// Keys and indexes only.
    pub(crate) path: Vec<Step>,
    pub(crate) shape: Shape,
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

    /// The same places, as seen from one step further out.
    pub(super) fn behind(mut self, step: &Step) -> Self {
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

    /// The same places, for a value that is not always written.
    pub(super) fn conditional(mut self, but_for: Option<&str>) -> Self {
        for place in &mut self.places {
            if let Holds::Detail { key, is_missing_if_empty } = &mut place.holds {
                *is_missing_if_empty &= but_for == Some(key);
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
