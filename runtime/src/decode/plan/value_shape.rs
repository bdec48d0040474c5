//! What a declared value can look like in a body. A decoder needs that to tell the sides of an
//! `else` apart, and the items of a list.
//!
//! The answers may allow JSON that is never written, but they allow all that is.

use std::iter;

use super::model::{Fact, Step, Test};
use super::possible_json::{Kind, PossibleJson};
use crate::describe::ensures;
use crate::model::envelope::{Condition, IssueSlot, Member, Slot, Value};

/// A declared value, with what its surroundings guarantee about it.
#[derive(Clone, Copy)]
pub(super) struct ValueShape {
    value: Value,
    /// The `if` that it stands under.
    given: Option<Condition>,
    /// Whether it is written only when it is neither absent nor empty.
    is_present: bool,
}

impl ValueShape {
    pub(super) fn new(value: Value) -> Self {
        let plain = Self { value, given: None, is_present: false };
        let Value::If(&value, condition) = value else { return plain };
        Self { value, given: Some(condition), ..plain }
    }

    pub(super) const fn present(self) -> Self {
        Self { is_present: true, ..self }
    }

    fn inner(self, value: Value) -> Self {
        let inner = Self::new(value);
        Self { given: inner.given.or(self.given), ..inner }
    }

    /// The positions in either value, this one's first, and each before those inside it.
    pub(super) fn paths_with(self, other: Self) -> Vec<Vec<Step>> {
        let mut all = paths(self.value);
        let more: Vec<_> = paths(other.value).into_iter().filter(|it| !all.contains(it)).collect();
        all.extend(more);
        all
    }

    pub(super) fn test(self, path: &[Step]) -> Test {
        Test { path: path.to_vec(), shape: self.shape_at(path) }
    }

    /// A path at which the two values always differ.
    pub(super) fn distinguishing_path(self, other: Self) -> Option<Vec<Step>> {
        let distinguishes = |path: &Vec<Step>| !self.shape_at(path).overlaps(&other.shape_at(path));
        self.paths_with(other).into_iter().find(distinguishes)
    }

    /// The first constant text, such as the value of an `@type`.
    pub(super) fn label(self) -> Option<Test> {
        let tests = paths(self.value).into_iter().map(|path| self.test(&path));
        tests.into_iter().find(|test| test.shape.kinds.is_empty() && !test.shape.texts.is_empty())
    }

    pub(super) fn shape_at(self, path: &[Step]) -> PossibleJson {
        let is_present =
            self.is_present || self.given.is_some_and(|given| ensures(given, self.value));
        let shape = match (self.value, path) {
            (Value::Else(all @ [earlier @ .., last]), _) => {
                let is_reached =
                    |count| all[..count].iter().all(|&it| self.inner(it).may_be_absent());
                let earlier = earlier.iter().map(|&value| self.inner(value).present());
                let all = earlier.chain([Self { is_present, ..self.inner(*last) }]).enumerate();
                let reached = all.take_while(|&(position, _)| is_reached(position));
                reached
                    .map(|(_, it)| it.shape_at(path))
                    .fold(PossibleJson::default(), PossibleJson::or)
            }
            (_, []) => self.own_shape(),
            (Value::Detail(_), _) => PossibleJson::any().or(PossibleJson::missing()),
            (Value::IssueSlot(IssueSlot::Path), [Step::Index(_)]) => {
                PossibleJson::of(&[Kind::String, Kind::Number, Kind::Missing])
            }
            (Value::Object(members), [Step::Key(key), rest @ ..]) => {
                self.member(members, key, rest)
            }
            (Value::Issues(members), [Step::Index(index), rest @ ..]) => {
                let issue = self.inner(Value::Object(members)).shape_at(rest);
                issue.or_if(*index != 0 || !is_present, Kind::Missing)
            }
            (Value::Array(items), [Step::Index(index), rest @ ..]) => {
                let fixed = items.iter().take_while(|&&item| is_fixed(item)).count();
                match items[..fixed].get(index.unsigned_abs()) {
                    Some(&item) => self.inner(item).shape_at(rest),
                    None => {
                        let shapes = items[fixed..].iter().map(|&it| self.inner(it).shape_at(rest));
                        let may_lack = *index != 0 || !is_present;
                        shapes
                            .fold(PossibleJson::default(), PossibleJson::or)
                            .or_if(may_lack, Kind::Missing)
                    }
                }
            }
            // The value has nothing inside, or nothing that this kind of step leads to.
            (Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_), _)
            | (Value::Slot(_) | Value::IssueSlot(_) | Value::Tag(_) | Value::PathSteps, _)
            | (Value::Object(_) | Value::Array(_) | Value::Issues(_), _)
            | (Value::Else(_) | Value::If(..), _) => PossibleJson::missing(),
        };
        if is_present && path.is_empty() { shape.present() } else { shape }
    }

    pub(super) fn may_be_absent(self) -> bool {
        self.shape_at(&[]).may_be_absent()
    }

    fn own_shape(self) -> PossibleJson {
        use Kind::{EmptyList, EmptyObject, False, List, Null, Number, Object, String, True};
        match self.value {
            Value::Null => PossibleJson::of(&[Null]),
            Value::Bool(constant) => PossibleJson::of(&[if constant { True } else { False }]),
            Value::Number(constant) => match constant.parse() {
                Ok(number) if f64::is_finite(number) => {
                    PossibleJson { numbers: vec![number], ..PossibleJson::default() }
                }
                _ => PossibleJson::of(&[Number]),
            },
            Value::String(constant) => {
                PossibleJson { texts: vec![constant], ..PossibleJson::default() }
            }
            Value::Object(members) => {
                let is_filled = members.iter().any(|member| matches!(member, Member::Required(..)));
                PossibleJson::default()
                    .or_if(!members.is_empty(), Object)
                    .or_if(!is_filled, EmptyObject)
            }
            Value::Array(items) => {
                let is_filled = items.iter().any(|&item| is_fixed(item));
                PossibleJson::default().or_if(!items.is_empty(), List).or_if(!is_filled, EmptyList)
            }
            Value::Issues(_) | Value::IssueSlot(IssueSlot::Path) => {
                PossibleJson::of(&[List, EmptyList])
            }
            Value::Slot(Slot::Code) | Value::PathSteps => PossibleJson::of(&[String, Number]),
            Value::Slot(Slot::Status) => PossibleJson::of(&[Number]),
            Value::Slot(Slot::RetryAfter | Slot::RetryAfterMs) => PossibleJson::of(&[Number, Null]),
            Value::Slot(Slot::Retryable) => PossibleJson::of(&[True, False]),
            Value::Slot(
                Slot::DocsUrl | Slot::RequestId | Slot::RequestPath | Slot::RetryAfterDuration,
            )
            | Value::IssueSlot(IssueSlot::Field | IssueSlot::Code)
            | Value::Tag(_) => PossibleJson::of(&[String, Null]),
            Value::Slot(Slot::Message | Slot::Title | Slot::StatusString) | Value::IssueSlot(_) => {
                PossibleJson::of(&[String])
            }
            Value::Detail(_) | Value::Else(_) | Value::If(..) => PossibleJson::any(),
        }
    }

    fn member(self, members: &[Member], key: &str, rest: &[Step]) -> PossibleJson {
        let mut shape = PossibleJson::missing();
        for &member in members {
            let more = match member {
                Member::Required(own, value) if own == key => {
                    return self.inner(value).shape_at(rest);
                }
                Member::Optional(own, value)
                    if own == key && !self.inner(value).may_be_absent() =>
                {
                    return self.inner(value).shape_at(rest);
                }
                Member::Optional(own, value) if own == key => {
                    self.inner(value).present().shape_at(rest)
                }
                Member::Required(..) | Member::Optional(..) => continue,
                Member::FirstIssue(members) => self.member(members, key, rest),
                Member::Details | Member::DetailsAsText => PossibleJson::any(),
                Member::MessagesByField(_) | Member::MessageByField(_) => PossibleJson::any(),
            };
            shape = shape.or(more);
        }
        shape
    }
}

/// Whether an element of a list is always exactly one item.
pub(super) const fn is_fixed(element: Value) -> bool {
    !matches!(element, Value::If(..) | Value::PathSteps)
}

/// Every path into a value, the empty one first.
fn paths(value: Value) -> Vec<Vec<Step>> {
    let under = |step: Step, value| {
        paths(value).into_iter().map(move |path| iter::once(step.clone()).chain(path).collect())
    };
    let mut all = vec![Vec::new()];
    match value {
        Value::If(&value, _) => return paths(value),
        Value::Else(values) => all.extend(values.iter().flat_map(|&it| paths(it).split_off(1))),
        Value::Object(members) => {
            for &member in members {
                if let Member::Required(key, value) | Member::Optional(key, value) = member {
                    all.extend(under(Step::Key(key), value));
                }
            }
        }
        Value::Issues(members) => all.extend(under(Step::Index(0), Value::Object(members))),
        Value::Array(items) => {
            // One index past the end is listed too, so that lists of different lengths differ there.
            for (index, &item) in (0..).zip(items.iter().chain([&Value::Null])) {
                all.extend(under(Step::Index(index), item));
            }
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) | Value::PathSteps => {}
        Value::Slot(_) | Value::IssueSlot(_) | Value::Tag(_) | Value::Detail(_) => {}
    }
    all
}

/// The value can be present only for an error of which one of these is true.
pub(super) fn facts(value: Value, has_docs_url: bool) -> Vec<Fact> {
    let of_member = |member: &Member| match *member {
        Member::Required(..) => vec![Fact::Always],
        Member::Optional(_, value) => facts(value, has_docs_url),
        Member::Details | Member::DetailsAsText => vec![Fact::HasDetails],
        Member::FirstIssue(_) | Member::MessagesByField(_) | Member::MessageByField(_) => {
            vec![Fact::HasIssues]
        }
    };
    match value {
        Value::Tag(name) => vec![Fact::HasTag(name)],
        Value::Detail(key) => vec![Fact::HasDetail(key)],
        Value::Issues(_) => vec![Fact::HasIssues],
        Value::Slot(slot) if slot.is_wait() => vec![Fact::HasWait],
        Value::Slot(Slot::DocsUrl) if !has_docs_url => Vec::new(),
        Value::Object(members) => members.iter().flat_map(of_member).collect(),
        Value::Array(values) | Value::Else(values) => {
            values.iter().flat_map(|&value| facts(value, has_docs_url)).collect()
        }
        Value::If(_, condition) => facts(condition.subject(), has_docs_url),
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => vec![Fact::Always],
        Value::Slot(_) | Value::IssueSlot(_) | Value::PathSteps => vec![Fact::Always],
    }
}
