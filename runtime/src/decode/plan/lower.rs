//! From a declaration to its plan, from the inside out.

use super::fork::{self, ElseContext, Side};
use super::list;
use super::model::{ByField, FirstIssue, Holds, IssueList, OpenObject, Place, Plan, Step};
use super::possible_json::Kind;
use super::value_shape::ValueShape;
use crate::model::envelope::{Condition, Declaration, IssueSlot, Member, Slot, Value};

pub(super) fn lower(declaration: &Declaration, has_docs_url: bool) -> Plan {
    let body = if declaration.is_plain_text() { Value::Null } else { declaration.root() };
    let mut plan = value(body, ElseContext { has_docs_url, is_in_header: false });
    for &(name, declared) in declaration.headers() {
        let mut places = value(declared, ElseContext { has_docs_url, is_in_header: true }).places;
        // A detail in a header is only a copy of that in the body.
        places.retain(|place| !matches!(place.holds, Holds::Detail { .. }));
        plan.places.extend(places.into_iter().map(|place| Place { header: Some(name), ..place }));
    }
    for object in plan.objects.iter_mut().filter(|object| object.has_details) {
        object.keys.extend(declaration.named_details());
    }
    plan.places.sort_by_key(|place| place.holds);
    Plan {
        has_named_details: plan.places.iter().any(|it| matches!(it.holds, Holds::Detail { .. })),
        is_plain_text: declaration.is_plain_text(),
        has_status_line: declaration.status_line().is_some(),
        ..plan
    }
}

fn value(declared: Value, context: ElseContext) -> Plan {
    match declared {
        Value::Slot(slot) => of_slot(slot).map(Plan::at).unwrap_or_default(),
        Value::IssueSlot(slot) => Plan::at(of_issue_slot(slot)),
        Value::Tag(name) => Plan::at(Holds::Tag(name)),
        Value::Detail(key) => Plan::at(Holds::Detail { key, is_missing_if_empty: false }),
        Value::Object(members) => object(members, context),
        Value::Array(elements) => {
            let mut plan = Plan::default();
            for (position, &element) in elements.iter().enumerate() {
                plan.extend(list::element(elements, position, value(element, context)));
            }
            plan
        }
        Value::Issues(members) => {
            let (places, of_the_error) = issue(members, context);
            let mut plan = of_the_error.under(&Step::Index(0));
            plan.lists.push(IssueList { path: Vec::new(), places });
            plan
        }
        Value::If(&declared, Condition::Detail(key)) => {
            unless_empty(declared, Some(key), context).conditional(Some(key))
        }
        Value::If(&declared, _) => value(declared, context).conditional(None),
        Value::Else(&[left, ref rest @ ..]) => {
            let right = match *rest {
                [right] if ValueShape::new(left).may_be_absent() => right,
                [_, ..] if ValueShape::new(left).may_be_absent() => Value::Else(rest),
                _ => return value(left, context),
            };
            let left = Side { value: left, plan: unless_empty(left, None, context) };
            fork::either(left, Side { value: right, plan: value(right, context) }, context)
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => Plan::default(),
        // The list around it knows where the steps are.
        Value::PathSteps | Value::Else([]) => Plan::default(),
    }
}

/// A value that is left out if it is empty, or if the detail with the given key is.
fn unless_empty(declared: Value, key: Option<&str>, context: ElseContext) -> Plan {
    let mut plan = value(declared, context);
    for place in &mut plan.places {
        if let Holds::Detail { key: own, is_missing_if_empty } = &mut place.holds {
            *is_missing_if_empty |= key.map_or(declared == Value::Detail(own), |key| key == *own);
        }
    }
    plan
}

/// The places of an issue's own slots, and the plan for slots such as `error.code` beside them.
fn issue(members: &[Member], context: ElseContext) -> (Vec<Place>, Plan) {
    let mut plan = object(members, context).conditional(None);
    let is_own = |place: &mut Place| place.holds >= Holds::IssueMessage;
    let mut places: Vec<_> = plan.places.extract_if(.., is_own).collect();
    places.sort_by_key(|place| place.holds);
    (places, plan)
}

fn object(members: &[Member], context: ElseContext) -> Plan {
    let (mut plan, mut open) = (Plan::default(), OpenObject::default());
    for &member in members {
        match member {
            Member::Required(key, declared) => {
                plan.extend(value(declared, context).under(&Step::Key(key)));
            }
            Member::Optional(key, declared) => {
                plan.extend(unless_empty(declared, None, context).under(&Step::Key(key)));
            }
            Member::Details | Member::DetailsAsText => {
                (open.has_details, open.is_text) = (true, member == Member::DetailsAsText);
            }
            Member::FirstIssue(members) => {
                let (places, of_the_error) = issue(members, context);
                plan.extend(of_the_error);
                let (keys, required) = (keys(members, |_| true), keys(members, |_| false));
                open.first_issue = Some(FirstIssue { keys, required, places });
            }
            Member::MessagesByField(pathless_key) | Member::MessageByField(pathless_key) => {
                let lists_all = matches!(member, Member::MessagesByField(_));
                // While an optional member is absent, an invalid field may have its key.
                let taken = keys(members, |optional| resembles_messages(optional, lists_all));
                open.by_field = Some(ByField { pathless_key, lists_all, taken });
            }
        }
    }
    if open.has_details || open.first_issue.is_some() || open.by_field.is_some() {
        plan.objects.push(OpenObject { keys: keys(members, |_| true), ..open });
    }
    plan
}

/// The keys of the required members, and of the optional ones whose value is wanted.
fn keys(members: &[Member], is_wanted: impl Fn(Value) -> bool) -> Vec<&'static str> {
    let key = |member: &Member| match *member {
        Member::Required(key, _) => Some(key),
        Member::Optional(key, value) => is_wanted(value).then_some(key),
        Member::Details | Member::DetailsAsText | Member::FirstIssue(_) => None,
        Member::MessagesByField(_) | Member::MessageByField(_) => None,
    };
    members.iter().filter_map(key).collect()
}

fn resembles_messages(declared: Value, lists_all: bool) -> bool {
    let shape = ValueShape::new(declared).shape_at(if lists_all { &[Step::Index(0)] } else { &[] });
    shape.has(Kind::String) || !shape.texts.is_empty()
}

const fn of_slot(slot: Slot) -> Option<Holds> {
    Some(match slot {
        Slot::Code => Holds::Code,
        Slot::Message => Holds::Message,
        Slot::Title => Holds::Title,
        Slot::Status | Slot::StatusString => Holds::Status,
        Slot::DocsUrl => Holds::DocsUrl,
        Slot::RequestId => Holds::RequestId,
        Slot::RetryAfter => Holds::Seconds,
        Slot::RetryAfterMs => Holds::Milliseconds,
        Slot::RetryAfterDuration => Holds::Duration,
        // A client knows its own request, and has the retry class from the catalog.
        Slot::RequestPath | Slot::Retryable => return None,
    })
}

const fn of_issue_slot(slot: IssueSlot) -> Holds {
    match slot {
        IssueSlot::Path => Holds::IssuePath([0, 0]),
        IssueSlot::Field => Holds::IssueField,
        IssueSlot::Pointer | IssueSlot::Fragment => Holds::IssuePointer,
        IssueSlot::Message => Holds::IssueMessage,
        IssueSlot::Code => Holds::IssueCode,
        IssueSlot::Location => Holds::IssueLocation,
    }
}
