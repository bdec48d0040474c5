//! The members that an envelope does not name: details, and issues beside them.

use super::budget::{BoundedIssues, Budget};
use super::plan::{ByField, OpenObject};
use super::{issue, walk};
use crate::model::catalog::{DetailType, Entry};
use crate::model::detail::Details;
use crate::model::issues::Issue;
use crate::text::json::{Document, Found, ScanFilter};

/// Each issue has a copy of its field. A longer key is a field only if all its copies fit.
const LONGEST_USUAL_FIELD: usize = 1024;

/// Adds to the details, and returns the issues.
#[inline]
pub(super) fn read(
    body: &Document<'_>,
    objects: &[OpenObject],
    entry: Option<&Entry>,
    details: &mut Details,
    budget: &mut Budget,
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
        let mut reader = MemberReader { object, open, entry, issue_keys, details, budget };
        // A field's messages look just like a detail, so only the entry can tell which they are.
        let has_fields = !open.has_details || entry.is_some_and(Entry::has_issues);
        if let Some(spread) = open.by_field.as_ref().filter(|_| has_fields) {
            let issues = reader.messages_and_details(spread);
            if issues.len() > by_field.len() {
                by_field = issues;
            }
        } else {
            members.for_each(|member| reader.add_detail(&member.key(), member));
        }
        details.settle(earlier);
    }
    if by_field.is_empty() { Vec::from_iter(first) } else { by_field }
}

/// Sorts the members of one object into messages by field and details.
struct MemberReader<'a> {
    object: Found<'a>,
    open: &'a OpenObject,
    entry: Option<&'a Entry>,
    /// The members that `..first_issue` has taken.
    issue_keys: &'a [&'static str],
    details: &'a mut Details,
    budget: &'a mut Budget,
}

impl MemberReader<'_> {
    #[inline]
    fn add_detail(&mut self, key: &str, value: Found<'_>) {
        let is_detail = self.open.takes_detail(key) && !self.issue_keys.contains(&key);
        if is_detail && self.budget.admits_detail(self.details.len()) {
            self.details.reserve(self.object.json().len());
            match self.open.is_text.then(|| value.text()).flatten() {
                Some(text) => push_text(self.details, key, value.json(), &text, self.entry),
                None => self.details.push(key, value.json(), None),
            }
        }
    }

    fn messages_and_details(&mut self, spread: &ByField) -> Vec<Issue> {
        let (object, ids) = (self.object, self.object.distinct_members());
        let members = ids.iter().map(|&id| object.member(id));
        let most = members.clone().flat_map(messages).filter(is_string).count();
        let mut issues = BoundedIssues::new(most, self.budget);
        for member in members {
            let key = member.key();
            if !self.is_field(&key, member, spread) {
                self.add_detail(&key, member);
                continue;
            }
            let texts = messages(member).filter_map(Found::text);
            let read = texts.map(|message| match key == spread.pathless_key {
                true => Issue::new(message),
                false => issue::at_field(&message, &key),
            });
            issues.extend(read, self.budget);
            issues.note_cut_off(member.is_cut_off());
        }
        issues.note_cut_off(object.is_cut_off());
        issues.finish()
    }

    /// Whether a member is a field with its messages: one string, or a list of them.
    fn is_field(&self, key: &str, value: Found<'_>, spread: &ByField) -> bool {
        // While an optional member is absent, a field may have its key. That can be told only in
        // the shape that the envelope declares.
        let is_as_declared = (value.opener() == b'[') == spread.lists_all;
        let reserved = if is_as_declared { &spread.taken } else { &self.open.keys };
        let copies = || key.len().saturating_mul(messages(value).count());
        messages(value).next().is_some()
            && messages(value).all(|message| is_string(&message))
            && !reserved.contains(&key)
            && !self.issue_keys.contains(&key)
            && !(self.open.takes_detail(key) && may_be_detail(value, key, self.open, self.entry))
            && (key.len() <= LONGEST_USUAL_FIELD || self.budget.can_afford(copies()))
    }
}

#[inline]
fn is_string(value: &Found<'_>) -> bool {
    value.opener() == b'"'
}

/// The items of a list, or any other value alone.
#[inline]
fn messages(value: Found<'_>) -> impl Iterator<Item = Found<'_>> {
    let items = value.items();
    let alone = items.is_none().then_some(value);
    items.into_iter().flatten().chain(alone)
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

/// Adds a detail that `..details_as_text` has written. `"7"` may be a number or a string there, so
/// both are kept, and the detail's declared type says which is tried first.
pub(super) fn push_text(
    details: &mut Details,
    key: &str,
    json: &str,
    text: &str,
    entry: Option<&Entry>,
) {
    let is_other_json = !text.starts_with('"')
        && Document::new(text, &ScanFilter::default())
            .is_some_and(|it| it.root().json().len() == text.len());
    match walk::type_of_detail(key, entry) {
        _ if !is_other_json => details.push(key, json, None),
        Some(DetailType::String | DetailType::Nullable(DetailType::String)) | None => {
            details.push(key, json, Some(text));
        }
        Some(_) => details.push(key, text, Some(json)),
    }
}
