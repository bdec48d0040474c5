//! Each form of `envelope!`.

use std::time::Duration;

use api_error_catalog::envelope::{Envelope, IssueSlot, Member, Slot, Value};
use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location, envelope};

/// Declares `Empty`, and `Full` with a value for every slot, in the given envelope.
macro_rules! bodies {
    ($($declaration:tt)*) => {{
        envelope! { struct Shape $($declaration)* }

        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Shape)]
        enum Bare {
            #[api_error(status = 404)]
            Empty,
        }

        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Shape, docs_url = "/e/{code}")]
        enum Rich {
            #[api_error(status = 429, title = "T", message = "M", tags(kind = "k"))]
            Full(#[api_error(retry_after)] Duration),
        }

        let full = Rich::Full(Duration::from_micros(1_200_001));
        [Bare::Empty.to_json(), full.render().request_id("r").to_json()]
    }};
}

/// Renders the issues and the detail `id` in the given envelope.
macro_rules! with_issues {
    ($issues:expr, $id:expr, $($declaration:tt)*) => {{
        envelope! { struct Shape $($declaration)* }

        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Shape)]
        enum E {
            #[api_error(status = 422)]
            Invalid(#[api_error(issues)] Issues, #[api_error(detail = "id")] Option<u8>),
        }

        E::Invalid(Issues::from_iter($issues), $id).to_json()
    }};
}

#[test]
fn an_absent_slot_is_null() {
    let [empty, full] = bodies!({
        "a": code, "b": message, "c": title, "d": status, "e": status_string, "f": docs_url,
        "g": request_id, "h": retry_after, "i": retry_after_ms, "j": tag("kind"),
    });
    assert_eq!(
        empty,
        r#"{"a":"empty","b":"Not Found","c":"Not Found","d":404,"e":"404","f":null,"g":null,"h":null,"i":null,"j":null}"#,
    );
    assert_eq!(
        full,
        r#"{"a":"full","b":"M","c":"T","d":429,"e":"429","f":"/e/full","g":"r","h":2,"i":1201,"j":"k"}"#,
    );
}

#[test]
fn an_optional_member_is_left_out_when_absent_or_empty() {
    let [empty, full] = bodies!({
        "a"?: request_id, "b"?: { "c"?: { "d"?: retry_after } }, "e"?: [], "f": code,
        "g"?: tag("kind"),
    });
    assert_eq!(empty, r#"{"f":"empty"}"#);
    assert_eq!(full, r#"{"a":"r","b":{"c":{"d":2}},"f":"full","g":"k"}"#);
}

#[test]
fn constants_and_nesting_are_written_as_declared() {
    let [body, _] = bodies!({
        "z": null, "y": true, "x": -3, "w": 2.5, "say \"hi\"\n": "a\\b", "v": {}, "u": [],
        "errors": [{ "code": code }, [status, 0]],
    });
    assert_eq!(
        body,
        r#"{"z":null,"y":true,"x":-3,"w":2.5,"say \"hi\"\n":"a\\b","v":{},"u":[],"errors":[{"code":"empty"},[404,0]]}"#,
    );
    let [list, _] = bodies!([{ "errorCode": code }]);
    assert_eq!(list, r#"[{"errorCode":"empty"}]"#);
}

#[test]
fn an_issue_has_seven_slots() {
    let issues = [
        Issue::new("m").key("a/b~ é").index(2).key("c").code("k").location(Location::Header),
        Issue::new("whole"),
    ];
    assert_eq!(
        with_issues!(issues, None, {
            "list": issues {
                "path": path, "field": field, "pointer": pointer, "fragment": fragment,
                "message": message, "code": code, "in": { "location": location },
            },
            ..details
        }),
        concat!(
            r##"{"list":[{"path":["a/b~ é",2,"c"],"field":"a/b~ é[2].c","pointer":"/a~1b~0 é/2/c","##,
            r##""fragment":"#/a~1b~0%20%C3%A9/2/c","message":"m","code":"k","in":{"location":"header"}},"##,
            r##"{"path":[],"field":null,"pointer":"","fragment":"#","message":"whole","code":null,"##,
            r##""in":{"location":"body"}}]}"##,
        ),
    );
}

#[test]
fn without_issues_a_list_is_empty_and_a_spread_adds_nothing() {
    assert_eq!(
        with_issues!([], Some(1), {
            ..first_issue { "first": message }, ..message_by_field("base"), ..details,
            "all": issues { "m": message }, "some"?: issues { "m": message },
        }),
        r#"{"id":1,"all":[]}"#,
    );
}

#[test]
fn issues_are_grouped_by_field_in_order_of_first_appearance() {
    for count in [3, 300] {
        let key = |n: usize| ["b", "a", "c"][n % 3];
        let issues = || (0..count).map(|n| Issue::new(n.to_string()).key(key(n)));
        let list = |first: usize| {
            serde_json::to_string(&Vec::from_iter((first..count).step_by(3).map(|n| n.to_string())))
                .unwrap()
        };
        assert_eq!(
            with_issues!(issues(), None, { ..messages_by_field("_"), ..details }),
            format!(r#"{{"b":{},"a":{},"c":{}}}"#, list(0), list(1), list(2)),
        );
        assert_eq!(
            with_issues!(issues(), None, { ..message_by_field("_"), ..details }),
            r#"{"b":"0","a":"1","c":"2"}"#,
        );
    }
}

#[test]
fn in_a_clash_at_run_time_the_declared_key_wins_if_it_is_written() {
    let render = |id| {
        let issues = ["code", "id", "wait", "base"].map(|key| Issue::new(key).key(key));
        with_issues!(issues.into_iter().chain([Issue::new("whole")]), id, {
            ..messages_by_field("base"), "code": code, "wait"?: retry_after, ..details
        })
    };
    assert_eq!(
        render(Some(7)),
        r#"{"wait":["wait"],"base":["base","whole"],"code":"invalid","id":7}"#,
    );
    assert_eq!(
        render(None),
        r#"{"id":["id"],"wait":["wait"],"base":["base","whole"],"code":"invalid"}"#,
    );
}

#[test]
fn a_declaration_is_constant_data() {
    envelope! {
        #[content_type = "application/vnd.api+json"]
        struct Shape { "v": 1, "code"?: code, "at": issues { "p": pointer }, ..details }
    }
    const ROOT: Value = Shape::DECLARATION.root();
    assert_eq!(Shape::DECLARATION.name(), "Shape");
    assert_eq!(Shape::DECLARATION.content_type(), "application/vnd.api+json");
    assert_eq!(
        ROOT,
        Value::Object(&[
            Member::Required("v", Value::Number("1")),
            Member::Optional("code", Value::Slot(Slot::Code)),
            Member::Required(
                "at",
                Value::Issues(&[Member::Required("p", Value::IssueSlot(IssueSlot::Pointer))]),
            ),
            Member::Details,
        ]),
    );
}
