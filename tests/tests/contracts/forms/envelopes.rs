//! Each form of an envelope.

use api_error_catalog::__private::Bare;
use api_error_catalog::{ApiErrorCatalog, Issues, StatusCode, envelope};
use api_error_catalog_tests::recipes;
use api_error_catalog_tests::samples::forms::{Guarded, Withheld};
use serde_json::{Value, json};

use super::catalogs::{AlwaysOk, Forms, Kind, samples};
use crate::described::{Described, both_ways};

#[test]
fn every_real_response_is_described() {
    let bare = [404, 500, 502, 503, 504].map(|status| {
        let mut bare = Bare::new(Forms::CATALOG, StatusCode::from_u16(status).unwrap()).unwrap();
        bare.set_retry_after("7");
        bare.render().to_response()
    });
    for described in both_ways::<Forms>() {
        samples().iter().for_each(|error| described.assert_has(&error.to_response()));
        for response in &bare {
            described.assert_has_body(response);
        }
    }
}

#[track_caller]
fn assert_each_code_has_a_valid_example<E: ApiErrorCatalog>() {
    for described in both_ways::<E>() {
        let mut codes = Vec::new();
        for response in described.responses.as_object().unwrap().values() {
            for content in response["content"].as_object().unwrap().values() {
                let validator = described.validator_of(&content["schema"]);
                for (code, example) in content["examples"].as_object().unwrap() {
                    assert!(validator.is_valid(&example["value"]), "{example}");
                    codes.push(code.as_str());
                }
            }
        }
        assert!(E::CATALOG.entries().all(|entry| codes.contains(&entry.code())));
    }
}

#[test]
fn each_code_has_a_valid_example() {
    assert_each_code_has_a_valid_example::<Forms>();
    assert_each_code_has_a_valid_example::<recipes::azure::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::fastapi::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::google::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::json_api::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::json_rpc::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::openai::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::slack::ApiError>();
    assert_each_code_has_a_valid_example::<recipes::stripe::ApiError>();
}

#[test]
fn a_schema_admits_only_what_its_code_can_send() {
    let error = Kind::BadFilter { param: "q".to_owned(), column: 3, line: None };
    let sent: Value = serde_json::from_str(&error.to_json()).unwrap();
    for validator in both_ways::<Kind>().map(|it| it.validator("400")) {
        assert!(validator.is_valid(&sent));
        for (pointer, wrong) in [
            ("/code", json!("bad_filter")),
            ("/type", json!("api_error")),
            ("/type", json!(null)),
            ("/param", json!(null)),
            ("/detail", json!([{ "loc": ["body"], "msg": "is empty", "of": "bad filter" }])),
            ("/extras", json!([])),
            ("/extras/0/metadata", json!({})),
            ("/extras/0/metadata/column", json!(3)),
        ] {
            let mut body = sent.clone();
            *body.pointer_mut(pointer).unwrap() = wrong;
            assert!(!validator.is_valid(&body), "{body}");
        }
    }
}

#[test]
fn a_header_is_listed_where_it_has_a_value() {
    for described in both_ways::<Forms>() {
        let header = |status: &str, name: &str| &described.responses[status]["headers"][name];
        assert_eq!(header("400", "x-area")["description"], "Sent with `bad filter` as `search`.");
        assert_eq!(
            header("422", "x-error-code")["description"],
            "Sent with `invalid` as `invalid`."
        );
        assert!(header("422", "x-area").is_null() && header("404", "x-error-code").is_null());
    }
}

#[test]
fn a_status_line_of_200_leaves_bare_errors_their_own() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = AlwaysOk)]
    enum Chat {
        #[api_error(status = 403)]
        NotInChannel,
        #[api_error(status = 404, fallback)]
        UnknownMethod,
    }

    for described in both_ways::<Chat>() {
        assert_eq!(Vec::from_iter(described.responses.as_object().unwrap().keys()), ["200", "404"]);
        described.assert_has(&Chat::NotInChannel.to_response());
        described.assert_has(&Chat::UnknownMethod.to_response());
        let bare = Bare::new(Chat::CATALOG, StatusCode::NOT_FOUND).unwrap();
        described.assert_has(&bare.render().to_response());
    }
}

#[test]
fn one_status_may_have_text_beside_json() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 404, envelope = envelope::Text)]
    enum Files {
        #[api_error(message = "No such file.")]
        NoFile,
        NoFolder,
        #[api_error(envelope = envelope::Minimal)]
        Unshared,
    }

    let described = Described::of(&Files::CATALOG.openapi());
    for error in [Files::NoFile, Files::NoFolder, Files::Unshared] {
        described.assert_has(&error.to_response());
    }
    let text = &described.responses["404"]["content"]["text/plain; charset=utf-8"];
    assert_eq!(text["examples"]["no_file"]["value"], "No such file.");
    assert!(!described.validator_of(&text["schema"]).is_valid(&json!({ "error": "unshared" })));
}

#[test]
fn a_detail_is_promised_only_where_its_place_is_always_written() {
    let (page, module) = (Withheld::CATALOG.markdown(), Withheld::CATALOG.typescript());
    for (code, interface, present, member) in [
        ("sent", "Sent", "(integer)", "limit:"),
        ("beside_issues", "BesideIssues", "; optional", "limit?:"),
        ("empty", "Empty", "; optional", "data?:"),
        ("without_wait", "WithoutWait", "; never sent", "quota?:"),
        ("with_wait", "WithWait", "(integer; sent as", "quota:"),
    ] {
        let (_, section) = page.split_once(&format!("<a id=\"{code}\">")).unwrap();
        let row = section.lines().find(|line| line.starts_with("    - `")).unwrap();
        assert!(row.contains(present), "{code}: {row}");
        let declared = format!("interface {interface}Details {{\n  readonly {member}");
        assert!(module.contains(&declared), "{declared}");
    }
    assert!(page.contains("| `errors[0].meta` | object | Otherwise, unless empty |"), "{page}");
}

#[test]
fn issues_that_take_the_place_of_a_detail_are_a_breaking_change() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Guarded, status = 400)]
    enum Before {
        #[expect(dead_code)]
        Invalid(#[api_error(detail = "limit")] u32),
    }
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Guarded, status = 400)]
    enum After {
        #[expect(dead_code)]
        Invalid(#[api_error(detail = "limit")] u32, #[api_error(issues)] Issues),
    }

    let changes = After::CATALOG.manifest().changes_since(&Before::CATALOG.manifest());
    assert!(
        changes.iter().any(|it| it.is_breaking() && it.to_string().contains("limit")),
        "{changes:?}"
    );
}
