//! Telling which side of an `else` a body has.

use super::model::{Fact, Fork, Holds, Plan, Step};
use super::possible_json::PossibleJson;
use super::value_shape::{ValueShape, facts};
use crate::model::envelope::{IssueSlot, Slot, Value};

/// One side of an `else`, with its own places.
pub(super) struct Side {
    pub(super) value: Value,
    pub(super) plan: Plan,
}

/// What the declaration alone does not say about an `else`.
#[derive(Clone, Copy)]
pub(super) struct ElseContext {
    pub(super) has_docs_url: bool,
    /// In a header, every value is text.
    pub(super) is_in_header: bool,
}

pub(super) fn either(mut left: Side, mut right: Side, context: ElseContext) -> Plan {
    let is_constant = right.plan.is_empty();
    if is_constant && takes_a_default(left.value) {
        return left.plan;
    }
    // What both sides have in one place is there whichever was written.
    let is_shared = |place: &mut _| right.plan.places.contains(place);
    let shared = left.plan.places.extract_if(.., is_shared).collect();
    let mut plan = Plan { places: shared, ..Plan::default() };
    right.plan.places.retain(|place| !plan.places.contains(place));

    let (one, other) = (ValueShape::new(left.value).present(), ValueShape::new(right.value));
    let distinguishing = one.distinguishing_path(other).filter(|_| !context.is_in_header);
    let may_tie = distinguishing.is_none();
    let mut paths = distinguishing.map_or_else(|| one.paths_with(other), |path| vec![path]);
    paths.retain(|path| one.shape_at(path) != other.shape_at(path));
    let tests = |side: ValueShape| {
        let mut tests: Vec<_> = paths.iter().map(|path| side.test(path)).collect();
        let is_text = |shape: &PossibleJson| shape.kinds.is_empty() && shape.numbers.is_empty();
        tests.retain(|test| !context.is_in_header || is_text(&test.shape));
        tests
    };
    let (facts, detail) = match (left.value, is_constant) {
        (Value::Detail(key), true) => (vec![Fact::AlwaysSends(key)], Some(key)),
        (Value::Detail(key), _) if !context.is_in_header => (vec![Fact::HasDetail(key)], Some(key)),
        (Value::Slot(_) | Value::IssueSlot(_), true) => (Vec::new(), None),
        (value, _) => (facts(value, context.has_docs_url), None),
    };
    let fork = Fork { left: tests(one), right: tests(other), facts, detail, wants_left: true };

    for (mut side, wants_left) in [(left.plan, true), (right.plan.conditional(None), false)] {
        // If the sides look alike, the entry decides. The code is needed to find that entry, so it
        // is read from either side, and accepted only if the catalog knows it.
        if may_tie {
            plan.extend(side.possible_codes());
            side.places.retain(|place| place.holds > Holds::PossibleCode);
        }
        plan.extend(side.under(&Step::Fork(Box::new(Fork { wants_left, ..fork.clone() }))));
    }
    plan
}

/// Whether a constant after `value else` is a real default, which a decoder should return. It is in
/// `tag("type") else "api_error"`. In `request_id else "unknown"` it only says that there is no id.
const fn takes_a_default(value: Value) -> bool {
    matches!(value, Value::Slot(Slot::DocsUrl) | Value::IssueSlot(IssueSlot::Code))
        || !matches!(value, Value::Detail(_) | Value::Slot(_) | Value::IssueSlot(_))
}
