//! The members that an envelope does not name: details, and issues beside them.

use std::borrow::Cow;
use std::collections::HashMap;

use super::plan::{ByField, OpenObject};
use super::{issue, walk};
use crate::model::catalog::{DetailType, Entry};
use crate::model::detail::Details;
use crate::model::issues::Issue;
use crate::text::json::{Document, Found};

/// Each issue has a copy of its field, so a long one with many messages could fill memory.
const ROOM_FOR_FIELDS: usize = 4 * 1024 * 1024;

/// Adds to the details, and returns the issues.
#[inline]
pub(super) fn read(
    body: &Document<'_>,
    objects: &[OpenObject],
    entry: Option<&Entry>,
    details: &mut Details,
) -> Vec<Issue> {
    let (mut by_field, mut first) = (Vec::new(), None);
    for open in objects {
        let Some(object) = walk::in_body(body, &open.path, open.shortcut, entry) else { continue };
        let Some(members) = object.members() else { continue };
        let issue = first_issue(object, open, entry);
        let issue_keys =
            issue.as_ref().and(open.first_issue.as_ref()).map_or(&[][..], |it| &it.keys);
        first = first.or(issue);

        let earlier = details.len();
        let mut add_detail = |key: &str, value: Found<'_>| {
            if open.takes_detail(key) && !issue_keys.contains(&key) {
                details.reserve(object.json().len());
                match value.text().filter(|_| open.is_text) {
                    Some(text) => push_text(details, key, value.json(), &text, entry),
                    None => details.push(key, value.json(), None),
                }
            }
        };
        // A field's messages look just like a detail, so only the entry can tell which they are.
        let has_fields = !open.has_details || entry.is_some_and(Entry::has_issues);
        if let Some(spread) = open.by_field.as_ref().filter(|_| has_fields) {
            let (mut issues, mut room) = (Vec::new(), ROOM_FOR_FIELDS);
            for (key, value) in distinct(members) {
                let is_other = issue_keys.contains(&&*key)
                    || spread.taken.contains(&&*key)
                    || open.takes_detail(&key) && may_be_detail(value, &key, open, entry);
                if is_other || take_messages(&key, value, spread, &mut room, &mut issues).is_none()
                {
                    add_detail(&key, value);
                }
            }
            if issues.len() > by_field.len() {
                by_field = issues;
            }
        } else {
            members.for_each(|member| add_detail(&member.key(), member));
        }
        details.settle(earlier);
    }
    if by_field.is_empty() { Vec::from_iter(first) } else { by_field }
}

#[inline]
fn first_issue(object: Found<'_>, open: &OpenObject, entry: Option<&Entry>) -> Option<Issue> {
    let first = open.first_issue.as_ref()?;
    let is_detail =
        |key: &&str| open.takes_detail(key) && walk::type_of_detail(key, entry).is_some();
    let is_whole = first.required.iter().all(|key| object.get(key).is_some());
    (is_whole && !first.keys.iter().any(is_detail))
        .then(|| issue::read(object, &first.places, entry))?
}

fn may_be_detail(value: Found<'_>, key: &str, open: &OpenObject, entry: Option<&Entry>) -> bool {
    match open.is_text {
        true => value.opener() == b'"' && walk::type_of_detail(key, entry).is_some(),
        false => walk::may_be_detail(value, key, entry),
    }
}

/// A detail that `..details_as_text` has written. Its declared type says which of the two readings
/// comes first.
fn push_text(details: &mut Details, key: &str, json: &str, text: &str, entry: Option<&Entry>) {
    let is_other_json = !text.starts_with('"')
        && Document::whole(text).is_some_and(|it| it.root().json().len() == text.len());
    match walk::type_of_detail(key, entry) {
        _ if !is_other_json => details.push(key, json, None),
        Some(DetailType::String | DetailType::Nullable(DetailType::String)) | None => {
            details.push(key, json, Some(text));
        }
        Some(_) => details.push(key, text, Some(json)),
    }
}

/// A repeated key has its first position and its last value, as in JavaScript and Python.
fn distinct<'a>(members: impl Iterator<Item = Found<'a>>) -> Vec<(Cow<'a, str>, Found<'a>)> {
    let (mut all, mut positions) = (Vec::new(), HashMap::new());
    for member in members {
        let position = *positions.entry(member.key()).or_insert(all.len());
        match all.get_mut(position) {
            Some((_, value)) => *value = member,
            None => all.push((member.key(), member)),
        }
    }
    all
}

/// Returns `None`, and takes nothing, if the value is not a field's messages.
fn take_messages(
    key: &str,
    value: Found<'_>,
    spread: &ByField,
    room: &mut usize,
    issues: &mut Vec<Issue>,
) -> Option<()> {
    let messages: Vec<_> = match spread.lists_all {
        true => value.items()?.map(Found::text).collect::<Option<_>>()?,
        false => vec![value.text()?],
    };
    messages.first()?;
    *room = room.checked_sub(key.len().saturating_mul(messages.len()))?;
    issues.extend(messages.iter().map(|message| match key == spread.pathless_key {
        true => Issue::new(message),
        false => issue::at_field(message, key),
    }));
    Some(())
}
