//! Reading the forms that put an error elsewhere than in fixed members of one JSON object.

use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Received, Retry, envelope};
use api_error_catalog_tests::recipes::{google, json_api, json_rpc, slack};
use api_error_catalog_tests::samples::forms::{Coded, Mixed, Plain, Withheld};
use serde_json::json;

use crate::{read, response, sent};

fn details(received: &Received) -> String {
    serde_json::to_string(received.details()).unwrap()
}

#[test]
fn plain_text_is_the_message_unless_it_is_of_another_type() {
    let received = sent(&Plain::NotFound("\"page\"\n"));
    assert_eq!((received.code(), received.message()), (None, Some("No \"page\"\n")));

    let page = response(502, &[("content-type", "text/html")], "<h1>Bad Gateway</h1>");
    assert_eq!(Received::new(Plain::CATALOG, &page).message(), None);
    assert_eq!(read::<Plain>(404, "untyped").message(), Some("untyped"));
    assert_eq!(read::<Plain>(404, "").message(), None);
}

#[test]
fn a_code_in_a_header_needs_no_body_and_may_be_doubled() {
    let code = |headers: &[(&str, &str)]| {
        let received = Received::new(Coded::CATALOG, &response(403, headers, ""));
        received.entry().map(|entry| entry.variant())
    };
    assert_eq!(code(&[("x-error-code", "no access")]), Some("NoAccess"));
    assert_eq!(code(&[("x-error-code", "no access, no access")]), Some("NoAccess"));
    assert_eq!(code(&[("x-error-code", "closed"), ("x-error-code", "closed")]), Some("Closed"));
    assert_eq!(code(&[("x-error-code", "closed"), ("x-error-code", "no access")]), None);
}

#[test]
fn text_a_date_and_a_whole_body_come_back_typed() {
    let at = |seconds| SystemTime::UNIX_EPOCH + Duration::from_secs(seconds);
    for error in [
        Coded::NoAccess("{\"not\":\"json\"}".to_owned()),
        Coded::NoAccess(String::new()),
        Coded::Accented,
        Coded::Closed(at(1_000_000_000)),
        Coded::Closed(at(100_000_000_000)),
        Coded::Forwarded(json!({ "a": [1] })),
        Coded::Forwarded(json!("text")),
        Coded::Forwarded(json!(null)),
    ] {
        assert_eq!(sent(&error).typed(), Some(error));
    }
}

#[test]
fn the_envelope_counts_with_which_the_code_is_declared() {
    let message = |code| {
        let body = format!(r#"{{"code":"{code}","message":"first","reason":"second"}}"#);
        read::<Mixed>(400, body).message().map(str::to_owned)
    };
    assert_eq!(message("bad_param").unwrap(), "first");
    assert_eq!(message("gone").unwrap(), "second");
    assert_eq!(message("unknown").unwrap(), "first");
    assert_eq!(sent(&Mixed::NoPage).message(), Some("Plain"));
}

#[test]
fn without_a_declared_code_all_that_the_envelopes_find_is_kept() {
    let received = read::<Mixed>(400, r#"{"code":"new","reason":"why","param":"p"}"#);
    assert_eq!((received.code(), received.message()), (Some("new"), Some("why")));
    assert_eq!(details(&received), r#"{"param":"p"}"#);
    assert_eq!(read::<Mixed>(400, r#"{"code":"new"}"#).message(), None);
}

#[test]
fn null_in_the_place_of_a_detail_is_none() {
    assert_eq!(details(&sent(&Mixed::BadParam(None))), "{}");
}

#[test]
fn an_error_under_a_200_has_its_own_class() {
    let fault = json_rpc::ApiError { fault: json_rpc::Fault::Internal, id: json!("a1") };
    let received = sent(&fault);
    assert_eq!((received.status().as_u16(), received.code()), (200, Some("-32603")));
    assert_eq!((received.retry(), details(&received)), (Retry::Backoff, r#"{"id":"a1"}"#.into()));
    assert_eq!(sent(&Mixed::Slow).retry(), Retry::Backoff);
    assert_eq!(sent(&slack::ApiError::RateLimited).retry(), Retry::AfterDelay);
    assert_eq!(read::<slack::ApiError>(200, r#"{"ok":true}"#).code(), None);
}

#[test]
fn a_labelled_element_is_found_in_any_order_and_among_unknown_ones() {
    let body = json!({ "error": { "details": [
        { "@type": "type.googleapis.com/google.rpc.Help", "reason": "OTHER", "retryDelay": "9s" },
        { "@type": "type.googleapis.com/google.rpc.RetryInfo", "retryDelay": "1.500s" },
        { "@type": "type.googleapis.com/google.rpc.ErrorInfo", "reason": "QUOTA_EXCEEDED" },
    ] } });
    let received = read::<google::ApiError>(429, body.to_string());
    assert_eq!(received.code(), Some("QUOTA_EXCEEDED"));
    assert_eq!(received.retry_after(), Some(Duration::from_millis(1500)));
}

#[test]
fn a_detail_sent_as_text_has_its_declared_type() {
    let error = google::ApiError::NoBook { book: "1984".into(), shelf: 7, nearby: Some(vec![8]) };
    assert_eq!(details(&sent(&error)), r#"{"book":"1984","nearby":[8],"shelf":7}"#);

    let newer = read::<google::ApiError>(404, error.to_json().replace("NO_BOOK", "NEW"));
    assert_eq!(newer.details().json("shelf"), Some(r#""7""#));
    assert_eq!(newer.details().get::<u32>("shelf"), Some(7));
}

#[test]
fn the_object_for_the_error_itself_is_no_issue() {
    let received = sent(&json_api::ApiError::NoArticle { id: 3 });
    assert_eq!(
        (received.message(), received.issues().len()),
        (Some("No article has the id 3."), 0)
    );

    let issues = Issues::from(Issue::new("is empty").key("title"));
    let received = sent(&json_api::ApiError::Invalid(issues.clone()));
    assert_eq!((received.code(), received.message()), (Some("invalid"), None));
    assert_eq!(received.issues(), &issues);
}

#[test]
fn a_shared_code_with_another_status_is_that_of_the_variant_whose_status_varies() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Gateway {
        #[api_error(status = 504, code = "upstream", shared_code)]
        Silent,
        #[api_error(status = 502, code = "upstream", shared_code, retry = never)]
        Refused(#[api_error(status)] u16),
    }
    let received = sent(&Gateway::Refused(429));
    assert_eq!((received.entry().unwrap().variant(), received.retry()), ("Refused", Retry::Never));
    assert_eq!(sent(&Gateway::Silent).entry().unwrap().variant(), "Silent");
}

#[test]
fn a_detail_added_beside_a_kind_is_no_invalid_field() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Tagged)]
    enum Kind {
        #[api_error(status = 422)]
        Invalid(#[api_error(issues)] Issues),
    }
    #[derive(Debug, ApiErrorCatalog)]
    struct Error(#[api_error(kind)] Kind, #[api_error(detail = "region")] &'static str);

    let issues = Issues::from(Issue::new("is empty").key("name"));
    let error = Error(Kind::Invalid(issues.clone()), "eu");
    let received = sent(&error);
    assert_eq!((received.issues(), details(&received)), (&issues, r#"{"region":"eu"}"#.into()));
    assert_eq!(received.entry(), Some(error.entry()));
}

#[test]
fn each_instance_of_a_generic_catalog_has_its_own_codes() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Outer<E> {
        #[api_error(transparent)]
        Inner(E),
    }
    let response = Outer::Inner(Plain::NotFound("page")).to_response();
    assert!(Received::new(Outer::<Plain>::CATALOG, &response).entry().is_some());
    assert!(Received::new(Outer::<Mixed>::CATALOG, &response).entry().is_none());
}

#[test]
fn a_detail_with_a_place_of_its_own_is_not_looked_for_among_the_others() {
    envelope! {
        struct Placed { "code": code, "the x"?: detail("x"), "rest": { ..message_by_field("base"), ..details } }
    }
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Placed)]
    enum Error {
        #[api_error(status = 400)]
        Old(#[api_error(detail = "x")] Option<u32>),
        #[api_error(status = 422)]
        Invalid(#[api_error(detail = "x")] &'static str, #[api_error(issues)] Issues),
    }
    let newer = Error::Old(None).to_json().replace("{}", r#"{"x":"is bad"}"#);
    assert_eq!(newer, r#"{"code":"old","rest":{"x":"is bad"}}"#);
    assert_eq!(details(&read::<Error>(400, newer)), "{}");

    let issues = Issues::from(Issue::new("is bad").key("x"));
    let received = sent(&Error::Invalid("mine", issues.clone()));
    assert_eq!((received.issues(), details(&received)), (&issues, r#"{"x":"mine"}"#.into()));
}

#[test]
fn an_optional_member_that_is_never_empty_tells_an_issue_from_the_error() {
    let received = sent(&Withheld::BesideIssues(1, Issues::default()));
    assert!(received.issues().is_empty());
    assert_eq!(received.message(), Some("Bad Request"));
}
