//! What `Received` reads from an envelope.

use api_error_catalog::issues::Segment;
use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location, Received, Retry, envelope};
use api_error_catalog_tests::apis::flagged::FlaggedError;
use api_error_catalog_tests::apis::flat::FlatError;
use api_error_catalog_tests::apis::minimal::MinimalError;
use api_error_catalog_tests::apis::nested::NestedError;
use api_error_catalog_tests::apis::payments::PaymentsError;
use api_error_catalog_tests::apis::tagged::TaggedError;

use crate::{read, response, sent};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Problem, docs_url = "https://example.com/errors/{code}")]
enum ProblemError {
    #[api_error(status = 429, retry = never)]
    OutOfCredit,
}

api_error_catalog_tests::same_from_source!("tests/clients/main.rs", crate::received::ProblemError);

fn details(received: &Received) -> String {
    serde_json::to_string(received.details()).unwrap()
}

fn lines(received: &Received) -> Vec<String> {
    received.issues().iter().map(Issue::to_string).collect()
}

#[test]
fn an_unknown_code_keeps_its_code_message_and_details() {
    let cases = [
        read::<NestedError>(503, r#"{"error":{"code":"new","message":"m","details":{"a":["x"]}}}"#),
        read::<FlatError>(503, r#"{"error":"new","message":"m","details":{"a":["x"]}}"#),
        read::<TaggedError>(503, r#"{"code":"new","message":"m","details":{"a":["x"]}}"#),
        read::<FlaggedError>(503, r#"{"code":"new","message":"m","meta":{"a":["x"]}}"#),
        read::<ProblemError>(503, r#"{"status":503,"code":"new","detail":"m","a":["x"]}"#),
        read::<PaymentsError>(503, r#"{"error":{"code":"new","message":"m","a":["x"]}}"#),
    ];
    for received in cases {
        assert_eq!((received.code(), received.message()), (Some("new"), Some("m")));
        assert_eq!((received.entry(), received.retry()), (None, Retry::Backoff));
        assert_eq!((details(&received), received.issues().len()), (r#"{"a":["x"]}"#.into(), 0));
    }
    let minimal = read::<MinimalError>(403, r#"{"error":"new","field":"a"}"#);
    assert_eq!((minimal.code(), details(&minimal)), (Some("new"), r#"{"field":"a"}"#.into()));
}

#[test]
fn unknown_members_and_those_of_the_wrong_type_are_ignored() {
    let received = read::<FlatError>(
        400,
        r#"{"trace":{"error":"x"},"error":"validation","message":7,"details":[1],"requestId":{},
            "issues":[3,{},{"path":"a","message":"one"},{"path":["b",-1],"message":"two","x":1}]}"#,
    );
    assert_eq!((received.code(), received.message()), (Some("validation"), None));
    assert_eq!((received.request_id(), details(&received)), (None, "{}".into()));
    assert_eq!(lines(&received), ["one", "two"]);

    let problem = read::<ProblemError>(429, r#"{"status":"?","title":1,"errors":"no","code":[]}"#);
    assert_eq!((problem.title(), problem.code(), details(&problem)), (None, None, "{}".into()));
    assert_eq!(read::<NestedError>(400, r#"{"error":"NOT_FOUND"}"#).code(), None);
    assert_eq!(read::<FlatError>(400, r#"{"error":""}"#).code(), None);
}

#[test]
fn of_a_repeated_key_the_last_counts_and_keys_may_be_escaped() {
    let received = read::<MinimalError>(400, r#"{"error":"a","n":1,"\u0065rror":"b","n":2}"#);
    assert_eq!((received.code(), details(&received)), (Some("b"), r#"{"n":2}"#.into()));

    let nested = read::<NestedError>(400, r#"{"error":{"code":"a"},"error":{"message":"m"}}"#);
    assert_eq!((nested.code(), nested.message()), (None, Some("m")));
}

#[test]
fn details_keep_their_json_whatever_serde_json_could_hold() {
    let json = r#"{"a":1e999,"b":{"z":1,"y":2},"c":{"$serde_json::private::Number":"1"}}"#;
    let received = read::<FlatError>(400, format!(r#"{{"error":"x","details":{json}}}"#));
    assert_eq!((details(&received), received.details().len()), (json.into(), 3));
}

#[test]
fn the_retry_class_is_the_entrys_or_else_the_statuss() {
    let class =
        |status, code| read::<ProblemError>(status, format!(r#"{{"code":"{code}"}}"#)).retry();
    assert_eq!(class(429, "out_of_credit"), Retry::Never);
    assert_eq!(class(503, "out_of_credit"), Retry::Never);
    assert_eq!(class(429, "other"), Retry::AfterDelay);
    assert_eq!(class(401, "other"), Retry::Reauthenticate);
    assert_eq!(class(409, "other"), Retry::Never);
    assert_eq!(class(200, "other"), Retry::Never);
}

#[test]
fn a_5xx_that_is_not_registered_counts_as_a_500_unless_the_code_is_known() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Edge {
        #[api_error(status = 522)]
        Declared,
    }
    for status in 500..600 {
        let is_final = matches!(status, 501 | 505..=508 | 510 | 511);
        let expected = if is_final { Retry::Never } else { Retry::Backoff };
        assert_eq!(read::<Edge>(status, "<h1>Timed out</h1>").retry(), expected, "{status}");
    }
    assert_eq!(sent(&Edge::Declared).retry(), Retry::Never);
}

#[test]
fn a_whole_number_may_be_written_as_a_float() {
    let body = r#"{"details":{"a":7.0,"b":[1e2,-0.0],"c":7.5},"issues":[{"path":["x",2.0]}]}"#;
    let received = read::<FlatError>(400, body);
    let details = received.details();
    assert_eq!((details.get("a"), details.get("b")), (Some(7_u64), Some([100_u8, 0])));
    assert_eq!((details.get::<u64>("c"), details.json("a")), (None, Some("7.0")));
    assert_eq!(lines(&received), ["x[2]: "]);
}

#[test]
fn a_doubled_header_says_what_one_says() {
    let headers = [("x-request-id", "a, a"), ("idempotent-replayed", "true, true")];
    let received = Received::new(FlatError::CATALOG, &response(500, &headers, ""));
    assert_eq!((received.request_id(), received.is_replayed()), (Some("a"), true));
}

#[test]
fn a_shared_code_is_told_apart_by_its_status() {
    let variant = |status| {
        let received = read::<MinimalError>(status, r#"{"error":"body_too_large"}"#);
        assert_eq!(received.code(), Some("body_too_large"));
        received.entry().map(|entry| entry.variant())
    };
    assert_eq!(variant(400), Some("BodyTooLarge"));
    assert_eq!(variant(413), Some("BodyOverServerLimit"));
    assert_eq!(variant(500), None);
}

#[test]
fn a_problem_without_a_code_is_known_by_its_type() {
    let body = r#"{"type":"https://example.com/errors/out_of_credit","title":"No credit"}"#;
    let received = read::<ProblemError>(429, body);
    assert_eq!(received.entry(), Some(ProblemError::OutOfCredit.entry()));
    assert_eq!((received.code(), received.title()), (Some("out_of_credit"), Some("No credit")));

    let foreign = read::<ProblemError>(429, r#"{"type":"about:blank","detail":"Busy"}"#);
    assert_eq!((foreign.code(), foreign.docs_url()), (None, Some("about:blank")));
    assert_eq!(foreign.to_string(), "HTTP 429 Too Many Requests: Busy");
}

#[test]
fn the_request_id_is_the_bodys_or_else_a_headers() {
    let id = |headers: &[(&str, &str)], body| {
        let received = Received::new(FlatError::CATALOG, &response(500, headers, body));
        received.request_id().map(str::to_owned)
    };
    assert_eq!(id(&[("x-request-id", "h")], r#"{"requestId":"b"}"#).unwrap(), "b");
    assert_eq!(id(&[("x-request-id", "aGk=")], r#"{"requestId":""}"#).unwrap(), "aGk=");
    assert_eq!(id(&[("x-request-id", ""), ("X-Trace-Id", "t")], "").unwrap(), "t");
    assert_eq!(id(&[("request-id", "s")], "").unwrap(), "s");
    assert_eq!(id(&[("x-request-id", "é")], ""), None);
}

envelope! {
    struct Odd [
        "v1",
        { "n": code, "kind": tag("kind"), "text": [status_string, message], "wait"?: retry_after },
        issues { "at": { "pointer": pointer, "in": location }, "why": [code, message] },
    ]

    struct ByFieldOnly { "code": code, "fields": { ..messages_by_field("all") } }
}

#[test]
fn any_declared_envelope_is_read() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Odd)]
    enum OddError {
        #[api_error(status = 400, code = 50035, message = "Bad form", tags(kind = "input"))]
        Form(#[api_error(issues)] Issues),
    }
    let issue = Issue::new("too long").key("a/~1").index(0).location(Location::Query).code("len");
    let issues = Issues::from(vec![issue, Issue::new("whole")]);
    let received = sent(&OddError::Form(issues.clone()));
    assert_eq!((received.code(), received.message()), (Some("50035"), Some("Bad form")));
    assert_eq!((received.tag("kind"), received.tag("other")), (Some("input"), None));
    assert_eq!((received.entry().unwrap().variant(), received.issues()), ("Form", &issues));

    assert_eq!(read::<OddError>(400, r#"[0,{"n":7}]"#).code(), Some("7"));
    assert_eq!(read::<OddError>(400, r#"[0,{"n":7.5}]"#).code(), None);
}

#[test]
fn messages_by_field_are_told_from_details_by_the_entry() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Mixed {
        #[api_error(status = 400)]
        Invalid {
            #[api_error(issues)]
            issues: Issues,
            #[api_error(detail)]
            allowed: Vec<String>,
            #[api_error(detail)]
            limit: Option<u32>,
        },
    }
    let at = |field| Issue::new("bad").key(field);
    let issues = Issues::from(vec![at("z"), at("limit"), at("retryAfter"), Issue::new("whole")]);
    let error = Mixed::Invalid { issues: issues.clone(), allowed: vec!["a".into()], limit: None };
    let received = sent(&error);
    assert_eq!((received.issues(), details(&received)), (&issues, r#"{"allowed":["a"]}"#.into()));

    let body = r#"{"code":"validation_error","details":{"currency":"unknown","max":3}}"#;
    let tagged = read::<TaggedError>(422, body);
    assert_eq!(lines(&tagged), ["currency: unknown"]);
    assert_eq!(details(&tagged), r#"{"max":3}"#);
}

#[test]
fn messages_in_an_object_of_their_own_need_no_entry() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = ByFieldOnly)]
    enum Old {}
    let received = read::<Old>(400, r#"{"code":"new","fields":{"a":["x","y"],"all":["z"],"n":1}}"#);
    assert_eq!(lines(&received), ["a: x", "a: y", "z"]);
    assert!(received.details().is_empty());
}

#[test]
fn a_detail_may_have_the_key_of_a_first_issue() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Minimal)]
    enum Noted {
        #[api_error(status = 403)]
        Blocked(#[api_error(detail = "message")] &'static str),
    }
    let received = sent(&Noted::Blocked("ask support"));
    assert_eq!(details(&received), r#"{"message":"ask support"}"#);
    assert!(received.issues().is_empty());
}

#[test]
fn a_field_is_split_into_a_path_only_if_that_loses_nothing() {
    use Segment::{Index, Key};
    let cases: [(&str, &[Segment<'_>]); 6] = [
        ("pages[2].title", &[Key("pages"), Index(2), Key("title")]),
        ("[0][1]", &[Index(0), Index(1)]),
        ("filter[name]", &[Key("filter[name]")]),
        ("a[01]", &[Key("a[01]")]),
        ("a..b", &[Key("a..b")]),
        ("", &[Key("")]),
    ];
    for (field, path) in cases {
        let received = read::<MinimalError>(400, format!(r#"{{"field":"{field}","message":"m"}}"#));
        let issue = &received.issues().as_slice()[0];
        assert_eq!((issue.field(), &issue.path().collect::<Vec<_>>()[..]), (Some(field), path));
    }
}

#[test]
fn a_pointer_is_read_in_either_form_or_else_ignored() {
    for (pointer, line) in [
        ("#/a%20b/0/c~1d", "a b[0].c/d: m"),
        ("/a%20b/007", "a%20b.007: m"),
        ("#", "m"),
        ("age", "m"),
        ("#/a%2", "m"),
        ("#/%ff", "m"),
    ] {
        let body = format!(r#"{{"errors":[{{"detail":"m","pointer":"{pointer}"}}]}}"#);
        assert_eq!(lines(&read::<ProblemError>(422, body)), [line], "{pointer}");
    }
}

#[test]
fn a_number_in_the_codes_place_is_its_digits() {
    for (number, digits) in [("4041", "4041"), ("-32600", "-32600"), ("7.0", "7"), ("0", "0")] {
        let body = format!(r#"{{"error":{{"code":{number},"message":"m"}}}}"#);
        let received = read::<NestedError>(404, body);
        assert_eq!((received.code(), received.entry()), (Some(digits), None));
    }
    let flagged = read::<FlaggedError>(400, r#"{"code":1,"meta":{}}"#);
    assert_eq!(flagged.to_string(), "HTTP 400 1");
}

#[test]
fn a_number_is_an_issues_code_too() {
    envelope!(struct Coded { "code": code, "issues": issues { "rule": code } });

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Coded)]
    enum Unknown {}

    let received = read::<Unknown>(400, r#"{"issues":[{"rule":17}]}"#);
    assert_eq!(received.issues().as_slice()[0].get_code(), Some("17"));
}

#[test]
fn another_envelopes_status_is_not_taken_for_an_unknown_code() {
    envelope!(struct ByReason { "error": { "code": status, "reason": code } });

    #[derive(Debug, ApiErrorCatalog)]
    #[expect(dead_code)]
    enum Two {
        #[api_error(status = 400, envelope = ByReason)]
        Old,
    }
    assert_eq!(read::<Two>(400, r#"{"error":{"code":400,"reason":"new"}}"#).code(), Some("new"));
}

#[test]
fn a_fields_messages_are_one_string_or_a_list_under_either_form() {
    envelope! {
        struct Lists { "errors": { "id"?: request_id, ..messages_by_field("all") } }
        struct Strings { "errors": { "id"?: request_id, ..message_by_field("all") } }
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Lists)]
    enum WithLists {}

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Strings)]
    enum WithStrings {}

    let body = r#"{"errors":{"id":"r1","vat":"is missing","zip":["a","b"],"no":[],"odd":["a",1]}}"#;
    for received in [read::<WithLists>(422, body), read::<WithStrings>(422, body)] {
        assert_eq!(lines(&received), ["vat: is missing", "zip: a", "zip: b"]);
        assert_eq!(received.request_id(), Some("r1"));
    }

    let body = r#"{"error":{"code":"VALIDATION_ERROR","details":{"vat":"a","max":3,"vat":"b"}}}"#;
    let nested = read::<NestedError>(400, body);
    assert_eq!((lines(&nested), details(&nested)), (vec!["vat: b".into()], r#"{"max":3}"#.into()));
    let body = r#"{"code":"validation_error","details":{"z":["x"],"a":["b","c"],"z":["y"]}}"#;
    assert_eq!(lines(&read::<TaggedError>(422, body)), ["z: y", "a: b", "a: c"]);
}
