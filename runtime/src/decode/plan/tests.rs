use super::lower::lower;
use super::{Fact, Holds, Plan, Step};
use crate::model::envelope::{Envelope, Minimal, Nested, Text};

/// The plan of an envelope that is declared in place.
macro_rules! plan {
    ($(#[$($attribute:tt)*])* { $($body:tt)* }) => {{
        crate::envelope! { $(#[$($attribute)*])* struct Own { $($body)* } }
        lower(Own::DECLARATION, false)
    }};
}

fn path_to(plan: &Plan, holds: Holds) -> &[Step] {
    &plan.places.iter().find(|place| place.holds == holds).unwrap().path
}

#[test]
fn a_slot_is_found_by_its_keys_and_details_are_the_other_members() {
    let plan = lower(Nested::DECLARATION, false);
    assert_eq!(path_to(&plan, Holds::Code), [Step::Key("error"), Step::Key("code")]);
    let [details] = &plan.objects[..] else { panic!("{plan:?}") };
    assert!(details.takes_detail("id") && !details.takes_detail("retryAfter"));
    assert!(details.by_field.as_ref().unwrap().lists_all);
}

#[test]
fn the_first_issue_shares_an_object_with_the_details() {
    let plan = lower(Minimal::DECLARATION, false);
    let first = plan.objects[0].first_issue.as_ref().unwrap();
    assert_eq!(first.keys, ["field", "message"]);
    assert_eq!(first.required, ["message"]);
}

#[test]
fn a_plain_text_body_has_no_places() {
    let plan = lower(Text::DECLARATION, false);
    assert!(plan.is_plain_text && plan.is_empty());
}

#[test]
fn milliseconds_are_tried_before_seconds_even_in_a_header() {
    let plan = plan!(#[header("x-wait" = retry_after_ms)] { "wait": retry_after });
    let order = Vec::from_iter(plan.places.iter().map(|place| (place.holds, place.header)));
    assert_eq!(order, [(Holds::Milliseconds, Some("x-wait")), (Holds::Seconds, None)]);
}

#[test]
fn an_item_after_an_if_is_counted_from_the_end() {
    let plan = plan!({ "all": [code, request_id if request_id, message] });
    assert_eq!(path_to(&plan, Holds::Code)[1], Step::Index(0));
    assert_eq!(path_to(&plan, Holds::Message)[1], Step::Index(-1));
}

#[test]
fn an_item_with_a_constant_is_found_by_that_constant() {
    let plan = plan!({ "all": [{ "is": "wait", "s": retry_after } if retry_after, { "is": "id", "id": code }] });
    let Step::ListSelector(selector) = &path_to(&plan, Holds::Code)[1] else { panic!("{plan:?}") };
    assert_eq!(selector.tests[0].path, [Step::Key("is")]);
    assert_eq!(selector.tests[0].shape.texts, ["id"]);
}

#[test]
fn where_the_sides_of_an_else_look_alike_the_entry_decides() {
    let plan = plan!({ "id": tag("type") else code });
    assert_eq!(path_to(&plan, Holds::PossibleCode), [Step::Key("id")]);
    let Step::Fork(fork) = &path_to(&plan, Holds::Tag("type"))[1] else { panic!("{plan:?}") };
    assert_eq!(fork.facts, [Fact::HasTag("type")]);
}

#[test]
fn a_default_tag_is_read_but_a_default_request_id_is_not() {
    let plan = plan!({ "type": tag("type") else "api_error", "id": request_id else "unknown" });
    assert_eq!(path_to(&plan, Holds::Tag("type")), [Step::Key("type")]);
    assert!(matches!(path_to(&plan, Holds::RequestId), [_, Step::Fork(_)]));
}
