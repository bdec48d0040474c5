//! The members that an envelope does not name: details, and issues beside them.

use serde_json::value::RawValue;

use super::body::member_key;
use super::{Details, issue, json};
use crate::catalog::{Detail, DetailType, Entry};
use crate::envelope::Member;
use crate::issues::{Issue, Issues};

/// An object that is declared with a spread, less the members that were read by their key.
pub(super) struct OpenObject<'a> {
    pub(super) declared: &'static [Member],
    pub(super) members: json::Members<'a>,
}

pub(super) struct Spreads {
    pub(super) details: Details,
    pub(super) issues: Issues,
}

impl Spreads {
    pub(super) fn read(objects: Vec<OpenObject<'_>>, entry: Option<&'static Entry>) -> Self {
        let (mut details, mut by_field, mut first) = (Details::default(), Vec::new(), None);
        for mut object in objects {
            first = first.or(object.take_first_issue(entry));
            let issues = object.take_issues_by_field(entry);
            if issues.len() > by_field.len() {
                by_field = issues;
            }
            if object.has_details() {
                let is_named = |key| object.declared.iter().any(|own| member_key(own) == Some(key));
                for (key, json) in object.members.iter().filter(|(key, _)| !is_named(key)) {
                    details.insert(key, json);
                }
            }
        }
        let issues = if by_field.is_empty() { Issues::from_iter(first) } else { by_field.into() };
        Self { details, issues }
    }
}

impl OpenObject<'_> {
    fn has_details(&self) -> bool {
        self.declared.contains(&Member::Details)
    }

    /// The entry's details, if this object is where they stand.
    fn expected_details(&self, entry: Option<&'static Entry>) -> &'static [Detail] {
        entry.filter(|_| self.has_details()).map_or(&[], Entry::details)
    }

    fn take_first_issue(&mut self, entry: Option<&'static Entry>) -> Option<Issue> {
        let declared = self.declared.iter().find_map(|member| match *member {
            Member::FirstIssue(members) => Some(members),
            _ => None,
        })?;
        let is_of_issue = |key: &str| declared.iter().any(|own| member_key(own) == Some(key));
        let is_missing = |member: &Member| match *member {
            Member::Required(key, _) => json::member(&self.members, key).is_none(),
            _ => false,
        };
        let is_details_key = self.expected_details(entry).iter().any(|own| is_of_issue(own.key()));
        if is_details_key || declared.iter().any(is_missing) {
            return None;
        }
        let issue = issue::read(declared, &self.members)?;
        self.members.retain(|(key, _)| !is_of_issue(key));
        Some(issue)
    }

    fn take_issues_by_field(&mut self, entry: Option<&'static Entry>) -> Vec<Issue> {
        let mut issues = Vec::new();
        let spread = self.declared.iter().find_map(|member| match *member {
            Member::MessagesByField(pathless_key) => Some((pathless_key, true)),
            Member::MessageByField(pathless_key) => Some((pathless_key, false)),
            _ => None,
        });
        // A field's messages look just like a detail, so only the entry can tell which they are.
        let is_expected = !self.has_details() || entry.is_some_and(Entry::has_issues);
        let Some((pathless_key, lists_all)) = spread.filter(|_| is_expected) else { return issues };

        let details = self.expected_details(entry);
        // Each issue has a copy of its field, so a long one with many messages could fill memory.
        let mut room = json::MAX_LEN;
        self.members.retain(|(key, json)| {
            let is_detail = |own: &Detail| own.key() == key && may_be(own.value_type(), json);
            if details.iter().any(is_detail) {
                return true;
            }
            let Some(messages) = messages(json, lists_all) else { return true };
            let Some(left) = room.checked_sub(key.len().saturating_mul(messages.len())) else {
                return true;
            };
            room = left;
            issues.extend(messages.iter().map(|message| {
                if key == pathless_key {
                    Issue::new(message)
                } else {
                    issue::at_field(message, key)
                }
            }));
            false
        });
        issues
    }
}

fn messages(json: &RawValue, lists_all: bool) -> Option<Vec<String>> {
    let items = if lists_all { json::array(json)? } else { vec![json] };
    let messages: Vec<_> = items.into_iter().map(json::string).collect::<Option<_>>()?;
    (!messages.is_empty()).then_some(messages)
}

/// Whether `json`, if it is a message or a list of them, could as well be a value of this type.
fn may_be(expected: DetailType, json: &RawValue) -> bool {
    match expected {
        DetailType::Any => true,
        DetailType::String => json.get().starts_with('"'),
        DetailType::List(&item) => {
            json::array(json).is_some_and(|items| items.iter().all(|json| may_be(item, json)))
        }
        DetailType::Nullable(&present) => may_be(present, json),
        DetailType::Boolean | DetailType::Integer | DetailType::Number | DetailType::Map(_) => {
            false
        }
    }
}
