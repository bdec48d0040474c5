//! Named details, alternatives, conditions and roots.

use std::collections::BTreeMap;
use std::time::Duration;

use api_error_catalog::envelope::{Condition, Envelope, Slot, Value};
use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location, envelope};
use serde_json::json;

/// The bodies of an error with nothing, and of one with a wait, a tag, two details and two issues.
macro_rules! bodies {
    ($($declaration:tt)*) => {{
        envelope! { struct Shape $($declaration)* }

        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Shape)]
        enum E {
            #[api_error(status = 404)]
            Empty,
            #[api_error(status = 429, message = "M", tags(kind = "k"))]
            Full {
                #[api_error(retry_after)]
                wait: Duration,
                #[api_error(detail)]
                a: u8,
                #[api_error(detail)]
                b: &'static str,
                #[api_error(issues)]
                issues: Issues,
            },
        }

        let issues = Issues::from_iter([
            Issue::new("m1").key("x\"").index(2).code("c1"),
            Issue::new("m2").location(Location::Query),
        ]);
        let full = E::Full { wait: Duration::from_secs(30), a: 1, b: "two", issues };
        [E::Empty.to_json(), full.to_json()]
    }};
}

/// The body of an error whose one detail, `a`, has this type and value.
macro_rules! with_detail {
    ($type:ty, $value:expr, $($declaration:tt)*) => {{
        envelope! { struct Shape $($declaration)* }

        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Shape)]
        enum E {
            #[api_error(status = 400)]
            One(#[api_error(detail = "a")] $type),
        }

        E::One($value).to_json()
    }};
}

/// serde_json refuses such a key after it has written the opening brace.
fn unserializable() -> BTreeMap<(u8, u8), u8> {
    BTreeMap::from([((1, 2), 3)])
}

#[test]
fn a_named_detail_leaves_the_spread() {
    let [empty, full] =
        bodies!({ ..details, "a": detail("a"), "c"?: detail("c"), "i"?: issues {} });
    assert_eq!(empty, r#"{"a":null}"#);
    assert_eq!(full, r#"{"b":"two","a":1,"i":[{},{}]}"#);
}

#[test]
fn a_named_detail_that_is_none_or_fails_is_absent() {
    assert_eq!(with_detail!(Option<u8>, None, [detail("a")]), "[null]");
    assert_eq!(with_detail!(BTreeMap<(u8, u8), u8>, unserializable(), [detail("a")]), "[null]");
}

#[test]
fn details_as_text_are_all_strings() {
    let [empty, full] = bodies!({ "m": { ..details_as_text }, ..first_issue {} });
    assert_eq!((&*empty, &*full), (r#"{"m":{}}"#, r#"{"m":{"a":"1","b":"two"}}"#));

    for value in [json!({"k": ["\"\\\n", 1.5]}), json!(null), json!(true), json!([])] {
        let body = with_detail!(serde_json::Value, value.clone(), { ..details_as_text });
        assert_eq!(body, json!({ "a": value.to_string() }).to_string());
    }
    assert_eq!(with_detail!(&'static str, "\"", { ..details_as_text }), r#"{"a":"\""}"#);
    assert_eq!(with_detail!(Option<u8>, None, { ..details_as_text }), "{}");
    assert_eq!(with_detail!(BTreeMap<(u8, u8), u8>, unserializable(), { ..details_as_text }), "{}");
    assert_eq!(with_detail!(u8, 1, [detail("a"), { ..details_as_text }]), "[1,{}]");
}

#[test]
fn else_takes_the_first_value_that_is_there() {
    let [empty, full] = bodies!({
        "tag": tag("other") else tag("kind") else "none",
        "list": issues { "m": message } else message,
        "object": { ..details } else -1,
        "last": docs_url else [],
        "optional"?: docs_url else retry_after,
    });
    assert_eq!(empty, r#"{"tag":"none","list":"Not Found","object":-1,"last":[]}"#);
    assert_eq!(
        full,
        r#"{"tag":"k","list":[{"m":"m1"},{"m":"m2"}],"object":{"a":1,"b":"two"},"last":[],"optional":30}"#,
    );
}

#[test]
fn zero_false_and_empty_text_are_there() {
    assert_eq!(with_detail!(u8, 0, (detail("a") else 7);), "0");
    assert_eq!(with_detail!(bool, false, (detail("a") else 7);), "false");
    assert_eq!(with_detail!(&'static str, "", (detail("a") else 7);), r#""""#);
    assert_eq!(with_detail!(&'static str, "null", (detail("a") else 7);), r#""null""#);
    assert_eq!(with_detail!(Vec<u8>, vec![], (detail("a") else 7);), "7");
}

#[test]
fn an_element_is_written_only_with_its_slot() {
    let [empty, full] = bodies!([
        1 if retry_after,
        2 if docs_url,
        3 if tag("kind"),
        4 if detail("a"),
        { ..details } if details,
        "always",
        issues {} if issues,
        docs_url else 5 if retryable,
        6 if request_path,
    ]);
    assert_eq!(empty, r#"["always"]"#);
    assert_eq!(full, r#"[1,3,4,{"a":1,"b":"two"},"always",[{},{}],5]"#);
}

#[test]
fn a_list_without_its_elements_is_empty() {
    let [empty, full] = bodies!({ "l"?: [issues {} if issues, { ..details } if details], "z": 0 });
    assert_eq!(empty, r#"{"z":0}"#);
    assert_eq!(full, r#"{"l":[[{},{}],{"a":1,"b":"two"}],"z":0}"#);
}

#[test]
fn if_details_asks_for_those_that_the_spread_gives() {
    assert_eq!(with_detail!(u8, 1, [detail("a"), { ..details } if details]), "[1]");
    assert_eq!(with_detail!(Option<u8>, None, [{ ..details } if details]), "[]");
}

#[test]
fn an_issue_can_repeat_the_slots_of_its_error() {
    let [_, full] = bodies!({
        "all": issues {
            "code": code else error.code,
            "of": [error.message, error.status_string, error.tag("kind"), error.detail("a")],
        },
        ..first_issue { "wait"?: error.retry_after_duration, "url"?: error.docs_url },
        ..details,
    });
    assert_eq!(
        full,
        r#"{"all":[{"code":"c1","of":["M","429","k",1]},{"code":"full","of":["M","429","k",1]}],"wait":"30s","b":"two"}"#,
    );
}

#[test]
fn the_steps_of_a_path_stand_anywhere_in_a_list() {
    let [_, full] = bodies!([
        issues { "a": [location, ..path], "b": [..path, 0], "c"?: [..path] },
        issues { "if": [1 if field, 2 if path, 3 if code, 4 if error.retry_after] },
        { ..details },
    ]);
    assert_eq!(
        full,
        concat!(
            r#"[[{"a":["body","x\"",2],"b":["x\"",2,0],"c":["x\"",2]},{"a":["query"],"b":[0]}],"#,
            r#"[{"if":[1,2,3,4]},{"if":[4]}],{"a":1,"b":"two"}]"#,
        ),
    );
}

#[test]
fn retryable_follows_the_retry_class() {
    envelope! { struct Shape(retryable); }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Shape)]
    enum E {
        #[api_error(status = 429, retry = never)]
        Never,
        #[api_error(status = 409, retry = after_fix)]
        AfterFix,
        #[api_error(status = 401)]
        Reauthenticate,
        #[api_error(status = 409, retry = after_delay)]
        AfterDelay,
        #[api_error(status = 503)]
        Backoff,
    }

    let all = [E::Never, E::AfterFix, E::Reauthenticate, E::AfterDelay, E::Backoff];
    assert_eq!(all.map(|error| error.to_json()), ["false", "false", "false", "true", "true"]);
}

#[test]
fn a_duration_is_written_as_protobuf_writes_it() {
    envelope! { struct Shape(retry_after_duration); }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Shape)]
    enum E {
        #[api_error(status = 429)]
        Wait(#[api_error(retry_after)] Option<Duration>),
    }

    assert_eq!(E::Wait(None).to_json(), "null");
    for (wait, text) in [
        (Duration::ZERO, "0s"),
        (Duration::from_nanos(1), "0.001s"),
        (Duration::from_millis(1500), "1.500s"),
        (Duration::from_secs(30), "30s"),
        (Duration::MAX, "315576000000s"),
    ] {
        assert_eq!(E::Wait(Some(wait)).to_json(), format!("{text:?}"));
    }
}

#[test]
fn any_value_can_be_the_whole_body() {
    let body = json!({ "upstream": [1, "<b>"] });
    assert_eq!(with_detail!(serde_json::Value, body.clone(), (detail("a"));), body.to_string());
    assert_eq!(with_detail!(Option<u8>, None, (detail("a"));), "null");
    assert_eq!(with_detail!(Option<u8>, None, (detail("a") else { "c": code });), r#"{"c":"one"}"#);
}

#[test]
fn the_declaration_holds_the_forms_as_data() {
    envelope! {
        #[status = 202]
        #[header("X-Code" = code)]
        struct Shape [tag("a") else detail("b") else null if retry_after]
    }

    const CHOICE: Value = Value::Else(&[Value::Tag("a"), Value::Detail("b"), Value::Null]);
    let declaration = Shape::DECLARATION;
    assert_eq!(
        declaration.root(),
        Value::Array(&[Value::If(&CHOICE, Condition::Slot(Slot::RetryAfter))]),
    );
    assert_eq!(declaration.headers(), [("X-Code", Value::Slot(Slot::Code))]);
    assert_eq!(declaration.status_line().unwrap(), 202);
}
