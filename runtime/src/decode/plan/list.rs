//! Finding an element of a list. An element with an `if`, or a `..path`, makes the indexes of the
//! later ones vary, so those are counted from the end or recognised by what they hold.

use super::model::{Holds, ListSelector, Plan, Step, Test};
use super::value_shape::{ValueShape, is_fixed};
use crate::model::envelope::Value;

/// The places of one element, as seen from the list.
pub(super) fn element(elements: &[Value], position: usize, inside: Plan) -> Plan {
    let front = elements.iter().take_while(|&&element| is_fixed(element)).count();
    if front == elements.len() {
        return inside.under(&Step::Index(position.cast_signed()));
    }
    let back = elements.iter().rev().take_while(|&&element| is_fixed(element)).count();
    let (skip, end) = ([front, back], elements.len() - back);
    if elements[position] == Value::PathSteps {
        return if end - front == 1 { Plan::at(Holds::IssuePath(skip)) } else { Plan::default() };
    }

    let own = ValueShape::new(elements[position]);
    let everywhere = Lookalikes::of(elements, position);
    if own.label().is_some() && everywhere.are_none() {
        // A constant such as `"@type"` identifies it, even if a newer server adds or moves items.
        return inside.under(&everywhere.step([0, 0], 0, 1));
    }
    if position < front {
        return inside.under(&Step::Index(position.cast_signed()));
    }
    if position >= end {
        return inside.under(&Step::Index(-(elements.len() - position).cast_signed()));
    }

    let alike = Lookalikes::of(&elements[front..end], position - front);
    let (before, after) = (alike.before.count, alike.after.count);
    let is_always_there = is_fixed(elements[position]);
    if is_always_there && alike.before.is_exact {
        return inside.under(&alike.step(skip, before.cast_signed(), before + 1));
    }
    if is_always_there && alike.after.is_exact {
        return inside.under(&alike.step(skip, -(after + 1).cast_signed(), after + 1));
    }
    // Which of several lookalikes an item is can be told only when all of them are there.
    let mut plan = Plan::default();
    if !alike.are_none() {
        for index in front..=position {
            plan.extend(inside.possible_codes().under(&Step::Index(index.cast_signed())));
        }
    }
    if !alike.have_a_path {
        plan.extend(inside.under(&alike.step(skip, before.cast_signed(), before + 1 + after)));
    }
    plan
}

/// The tests for an element, and the other elements that may pass them too.
struct Lookalikes {
    tests: Vec<Test>,
    before: Count,
    after: Count,
    have_a_path: bool,
}

struct Count {
    count: usize,
    /// Whether each of them is always there, and always passes.
    is_exact: bool,
}

impl Lookalikes {
    fn of(elements: &[Value], position: usize) -> Self {
        let own = ValueShape::new(elements[position]);
        let (before, after) = (&elements[..position], &elements[position + 1..]);
        let mut tests = vec![own.label().unwrap_or_else(|| own.test(&[]))];
        let may_pass = |tests: &[Test], other: Value| {
            tests
                .iter()
                .all(|test| test.shape.overlaps(&ValueShape::new(other).shape_at(&test.path)))
        };
        for &other in before.iter().chain(after) {
            if may_pass(&tests, other) {
                tests.extend(
                    own.distinguishing_path(ValueShape::new(other)).map(|path| own.test(&path)),
                );
            }
        }

        let must_pass = |other: Value| {
            let shape = |test: &Test| ValueShape::new(other).shape_at(&test.path);
            is_fixed(other) && tests.iter().all(|test| test.shape.covers(&shape(test)))
        };
        let count = |others: &[Value]| {
            let mut alike = others.iter().copied().filter(|&other| may_pass(&tests, other));
            Count { count: alike.clone().count(), is_exact: alike.all(must_pass) }
        };
        let have_a_path =
            elements.contains(&Value::PathSteps) && may_pass(&tests, Value::PathSteps);
        Self { before: count(before), after: count(after), have_a_path, tests }
    }

    const fn are_none(&self) -> bool {
        self.before.count + self.after.count == 0
    }

    fn step(&self, skip: [usize; 2], index: isize, least: usize) -> Step {
        Step::ListSelector(Box::new(ListSelector { skip, tests: self.tests.clone(), index, least }))
    }
}
