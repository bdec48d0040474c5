//! Following a plan's path through a body.

use super::plan::{Fork, Kind, ListSelector, Step, Test};
use crate::model::catalog::{DetailType, Entry};
use crate::text::json::{Document, Found, ScanFilter, Shortcut};

/// As [`at`] from the root, but by the shortcut where there is one.
#[inline(always)]
pub(super) fn in_body<'a>(
    body: &'a Document<'_>,
    path: &[Step],
    shortcut: Option<Shortcut>,
    entry: Option<&Entry>,
) -> Option<Found<'a>> {
    match shortcut.filter(|_| body.has_shortcuts()) {
        Some(shortcut) => body.take(shortcut),
        None => at(body.root(), path, entry),
    }
}

/// The value at the end of `path`. Where a value fits both sides of an `else`, the entry decides.
#[inline]
pub(super) fn at<'a>(start: Found<'a>, path: &[Step], entry: Option<&Entry>) -> Option<Found<'a>> {
    let mut value = start;
    for step in path {
        value = match step {
            Step::Key(key) => value.get(key)?,
            _ => take_step(value, step, entry)?,
        };
    }
    Some(value)
}

#[inline(never)]
fn take_step<'a>(value: Found<'a>, step: &Step, entry: Option<&Entry>) -> Option<Found<'a>> {
    match step {
        Step::Key(key) => value.get(key),
        Step::Index(index) => nth(value.items()?, *index),
        Step::ListSelector(among) => pick(value, among),
        Step::Fork(fork) => (is_left(value, fork, entry) == fork.wants_left).then_some(value),
    }
}

/// A list's items, without the first `front` and the last `back`.
pub(super) fn inner_items<'a>(
    list: Found<'a>,
    [front, back]: [usize; 2],
) -> Option<impl Iterator<Item = Found<'a>> + Clone> {
    let items = list.items()?;
    let end = items.clone().count().saturating_sub(back);
    Some(items.take(end).skip(front))
}

fn nth<T>(mut items: impl Iterator<Item = T> + Clone, index: isize) -> Option<T> {
    let from_end = || items.clone().count().checked_add_signed(index);
    items.nth(usize::try_from(index).ok().or_else(from_end)?)
}

fn pick<'a>(list: Found<'a>, among: &ListSelector) -> Option<Found<'a>> {
    let passing = inner_items(list, among.skip)?.filter(|&item| passes(item, &among.tests));
    (passing.clone().count() >= among.least).then(|| nth(passing, among.index))?
}

fn is_left(value: Found<'_>, fork: &Fork, entry: Option<&Entry>) -> bool {
    let may_be_left = passes(value, &fork.left);
    if may_be_left != passes(value, &fork.right) {
        return may_be_left;
    }
    fork.facts.iter().any(|fact| fact.is_true_of(entry))
        && fork.detail.is_none_or(|key| may_be_detail(value, key, entry))
}

fn passes(value: Found<'_>, tests: &[Test]) -> bool {
    tests.iter().all(|Test { path, shape }| {
        let Some(value) = at(value, path, None) else { return shape.has(Kind::Missing) };
        let number = || value.number()?.parse().ok();
        shape.has(kind_of(value))
            || value.text().is_some_and(|text| shape.texts.contains(&&*text))
            || number().is_some_and(|number| shape.numbers.contains(&number))
    })
}

fn kind_of(value: Found<'_>) -> Kind {
    match (value.opener(), value.is_empty()) {
        (b'n', _) => Kind::Null,
        (b't', _) => Kind::True,
        (b'f', _) => Kind::False,
        (b'"', _) => Kind::String,
        (b'[', true) => Kind::EmptyList,
        (b'[', false) => Kind::List,
        (b'{', true) => Kind::EmptyObject,
        (b'{', false) => Kind::Object,
        _ => Kind::Number,
    }
}

pub(super) fn type_of_detail(key: &str, entry: Option<&Entry>) -> Option<DetailType> {
    Some(entry?.details().iter().find(|detail| detail.key() == key)?.value_type())
}

/// Whether the entry has a detail with this key, and the value is of its type.
pub(super) fn may_be_detail(value: Found<'_>, key: &str, entry: Option<&Entry>) -> bool {
    type_of_detail(key, entry).is_some_and(|expected| {
        // The scan of the body has skipped the inside of a detail. Its first values show its type.
        let inside = Document::bounded(value.json(), ScanFilter::EVERYTHING, 1024);
        inside.is_some_and(|it| is_of_type(it.root(), expected))
    })
}

fn is_of_type(value: Found<'_>, expected: DetailType) -> bool {
    match expected {
        DetailType::Any => true,
        DetailType::Boolean => matches!(value.opener(), b't' | b'f'),
        DetailType::Integer => value.integer().is_some(),
        DetailType::Number => value.number().is_some(),
        DetailType::String => value.opener() == b'"',
        DetailType::List(&item) => {
            value.items().is_some_and(|mut all| all.all(|it| is_of_type(it, item)))
        }
        DetailType::Map(&member) => {
            value.members().is_some_and(|mut all| all.all(|it| is_of_type(it, member)))
        }
        DetailType::Nullable(&present) => value.is_null() || is_of_type(value, present),
    }
}
