//! Issues from serde, axum, validator and garde.

use std::collections::{BTreeMap, HashMap};

use api_error_catalog::{Issue, Issues};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_tests::apis::flat::FlatError;
use axum::extract::rejection::{JsonRejection, PathRejection, QueryRejection};
use axum::extract::{DefaultBodyLimit, Path, Query};
use axum::response::IntoResponse;
use axum::routing::{get, post};
use axum::{Json, Router};
use http::Method;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::{Reply, Server};

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Book {
    pages: Vec<Page>,
    #[serde(default)]
    page_notes: BTreeMap<String, Page>,
    #[serde(default)]
    by_number: BTreeMap<u32, Page>,
    cover: Option<Cover>,
    isbn: Option<Isbn>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Page {
    title: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Cover {
    Plain,
    Printed { colour: String },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Isbn {
    Number(u64),
    Text(String),
}

/// Each issue as `[path, code, message]`.
pub fn rows(issues: impl Into<Issues>) -> Value {
    let row =
        |issue: Issue| json!([Vec::from_iter(issue.path()), issue.get_code(), issue.message()]);
    issues.into().into_iter().map(row).collect()
}

/// Also checks that axum's rejection and `parse_json` give the same.
pub fn rejected<T: DeserializeOwned + std::fmt::Debug>(json: &str) -> Value {
    let deserializer = &mut serde_json::Deserializer::from_str(json);
    let issues = rows(serde_path_to_error::deserialize::<_, T>(deserializer).unwrap_err());
    assert_eq!(rows(Json::<T>::from_bytes(json.as_bytes()).unwrap_err()), issues);
    assert_eq!(rows(Issues::parse_json::<T>(json.as_bytes()).unwrap_err()), issues);
    assert_eq!(issues.as_array().unwrap().len(), 1);
    issues[0].clone()
}

#[test]
fn serde_errors_have_exact_paths() {
    let not_text = "invalid type: integer `3`, expected a string";
    for (json, expected) in [
        (
            r#"{"pages":[{"title":"a"},{"title":"b"},{"title":3}]}"#,
            json!([["pages", 2, "title"], "type", not_text]),
        ),
        (r#"{}"#, json!([["pages"], "required", "is required"])),
        (r#"{"pages":[{}]}"#, json!([["pages", 0, "title"], "required", "is required"])),
        (
            r#"{"pages":[{"title":"a","title":"b"}]}"#,
            json!([["pages", 0, "title"], "duplicate", "is given more than once"]),
        ),
        (
            r#"{"pageNotes":{"a.b[0]":{"title":3}}}"#,
            json!([["pageNotes", "a.b[0]", "title"], "type", not_text]),
        ),
        (
            r#"{"byNumber":{"7":{}}}"#,
            json!([["byNumber", "7", "title"], "required", "is required"]),
        ),
        (
            r#"{"cover":{"printed":{}}}"#,
            json!([["cover", "printed", "colour"], "required", "is required"]),
        ),
        (
            r#"{"cover":"gold"}"#,
            json!([
                ["cover"],
                "unknown_variant",
                "unknown variant `gold`, expected `plain` or `printed`"
            ]),
        ),
        (
            r#"{"price":1}"#,
            json!([
                ["price"],
                "unknown_field",
                "unknown field `price`, expected one of `pages`, `pageNotes`, `byNumber`, `cover`, `isbn`"
            ]),
        ),
    ] {
        assert_eq!(rejected::<Book>(json), expected, "{json}");
    }
}

#[test]
fn a_value_that_imitates_serdes_wording_changes_nothing() {
    let value = "missing field `x`, expected struct Y at line 1 column 1";
    let message = format!("invalid type: string {value:?}, expected a whole number from 0 to 255");
    assert_eq!(rejected::<Vec<u8>>(&json!([value]).to_string()), json!([[0], "type", message]));
}

#[test]
fn rust_type_names_stay_out_of_messages() {
    assert_eq!(
        rejected::<Book>(r#"{"pages":[true]}"#),
        json!([["pages", 0], "type", "invalid type: boolean `true`, expected an object"]),
    );
    assert_eq!(
        rejected::<Book>(r#"{"isbn":[]}"#),
        json!([["isbn"], "invalid", "has none of the accepted forms"]),
    );
}

#[test]
fn valid_json_that_serde_json_calls_a_syntax_error_has_its_path() {
    for value in ["5", "null", "true", "[]", "{}"] {
        let issue = rejected::<Vec<Cover>>(&format!(r#"["plain",{value}]"#));
        assert_eq!(issue, json!([[1], "invalid", "is not a valid value"]), "{value}");
    }
    assert_eq!(
        rejected::<Vec<(u8, u8)>>("[[1,2,3]]"),
        json!([[0], "length", "has too many items"])
    );
    assert_eq!(rejected::<Vec<f64>>("[1e999]"), json!([[0], "invalid", "is out of range"]));
    assert_eq!(
        rejected::<Book>(r#"{"byNumber":{"a":{}}}"#),
        json!([["byNumber"], "invalid", "has a key that is no number"]),
    );
    assert_eq!(rejected::<Book>("<html>")[1], "syntax");
}

#[test]
fn broken_json_is_an_issue_with_the_whole_body() {
    let syntax = |text: &str| json!([[], "syntax", format!("is not valid JSON: {text}")]);
    assert_eq!(
        rejected::<Book>(r#"{"pages":[{"title":"#),
        syntax("EOF while parsing a value at line 1 column 19"),
    );
    let trailing = Json::<u8>::from_bytes(b"1 x").unwrap_err();
    for issues in [trailing.into(), Issues::parse_json::<u8>(b"1 x").unwrap_err()] {
        assert_eq!(rows(issues)[0], syntax("trailing characters at line 1 column 3"));
    }
}

#[tokio::test]
async fn axums_rejections_reach_the_client_as_issues() {
    #[derive(Deserialize, Serialize)]
    struct Paging {
        limit: u8,
    }
    async fn body(book: Result<Json<Book>, JsonRejection>) -> impl IntoResponse {
        use api_error_catalog::ApiErrorCatalog as _;
        let error = FlatError::Validation(book.unwrap_err().into());
        error.to_response().map(axum::body::Body::from)
    }
    async fn query(paging: Result<Query<Paging>, QueryRejection>) -> Json<Option<Issues>> {
        Json(paging.err().map(Issues::from))
    }
    async fn path<T>(path: Result<Path<T>, PathRejection>) -> Result<Json<Issues>, PathRejection> {
        Issues::try_from(path.err().unwrap()).map(Json)
    }
    let router = Router::new()
        .route("/books", post(body).get(query))
        .route("/named/{limit}", get(path::<Paging>))
        .route("/mistaken/{limit}", get(path::<(u8, u8)>))
        .layer(DefaultBodyLimit::max(32));
    let server = Server::axum(router.layer(ErrorLayer::<FlatError>::new()));

    for (request, path, message) in [
        (
            server.post_json("/books", r#"{"pages":[{}]}"#),
            json!(["pages", 0, "title"]),
            "is required",
        ),
        (
            server.request(Method::POST, "/books"),
            json!([]),
            "must be sent with `Content-Type: application/json`",
        ),
        (
            server.post_json("/books", " ".repeat(33)).header("connection", "close"),
            json!([]),
            "is too large",
        ),
    ] {
        let issues = &Reply::to(request).await.json()["issues"];
        assert_eq!(*issues, json!([{ "path": path, "message": message }]));
    }
    for (path, location, code, message) in [
        ("/books", "query", "required", "is required"),
        ("/books?limit=x", "query", "invalid", "invalid digit found in string"),
        ("/named/x", "params", "invalid", "must be a whole number from 0 to 255"),
        ("/named/%FF", "params", "invalid", "is not valid UTF-8"),
    ] {
        assert_eq!(
            server.get(path).await.json(),
            json!([{ "path": ["limit"], "location": location, "code": code, "message": message }]),
        );
    }
    assert_eq!(server.get("/mistaken/1").await.json()["error"], "internal");
}

mod with_validator {
    use validator::{Validate, ValidationError};

    use super::*;

    #[derive(Validate)]
    #[validate(schema(function = "never", skip_on_field_errors = false))]
    struct Book {
        #[validate(range(min = 1, exclusive_max = 10))]
        stars: u8,
        #[validate(nested)]
        pages: Vec<Page>,
        #[validate(nested)]
        author: Author,
    }

    #[derive(Validate)]
    struct Page {
        #[validate(length(min = 1, message = "must not be empty"))]
        title: String,
    }

    #[derive(Validate)]
    #[validate(schema(function = "never", skip_on_field_errors = false))]
    struct Author {
        #[validate(length(min = 8, max = 64), contains(pattern = "!"))]
        password: String,
        #[validate(email)]
        email: String,
    }

    fn never<T>(_: &T) -> Result<(), ValidationError> {
        Err(ValidationError::new("unbalanced"))
    }

    fn pages() -> Vec<Page> {
        let title = |index| if index == 2 || index == 10 { "" } else { "fine" }.to_owned();
        (0..11).map(|index| Page { title: title(index) }).collect()
    }

    #[test]
    fn issues_have_exact_paths_in_a_stable_order_and_no_values() {
        let author = Author { password: "hunter2".to_owned(), email: "hunter2".to_owned() };
        let book = Book { stars: 0, pages: pages(), author };
        // Each run has a new `HashMap`, in another order.
        for _ in 0..20 {
            assert_eq!(
                rows(book.validate().unwrap_err()),
                json!([
                    [[], "unbalanced", "is invalid"],
                    [["author"], "unbalanced", "is invalid"],
                    [["author", "email"], "email", "must be an email address"],
                    [
                        ["author", "password"],
                        "length",
                        "must have a length of at least 8 and at most 64"
                    ],
                    [["author", "password"], "contains", "must contain \"!\""],
                    [["pages", 2, "title"], "length", "must not be empty"],
                    [["pages", 10, "title"], "length", "must not be empty"],
                    [["stars"], "range", "must be at least 1 and less than 10"],
                ]),
            );
        }
    }

    #[test]
    fn a_bare_lists_paths_start_with_the_index() {
        assert_eq!(rows(pages().validate().unwrap_err())[0][0], json!([2, "title"]));
    }
}

mod with_garde {
    use garde::Validate;

    use super::*;

    #[derive(Validate)]
    struct Book {
        #[garde(dive)]
        pages: Vec<Page>,
        #[garde(dive)]
        notes: HashMap<String, Page>,
        #[garde(inner(length(min = 1)))]
        sub_title: Option<String>,
    }

    #[derive(Validate)]
    struct Page {
        #[garde(length(min = 1))]
        title: &'static str,
    }

    #[test]
    fn issues_have_exact_paths_in_a_stable_order() {
        let page = |index| Page { title: if index == 2 || index == 10 { "" } else { "fine" } };
        for _ in 0..20 {
            let book = Book {
                pages: (0..11).map(page).collect(),
                notes: ["a.b", "7", "z"].map(|key| (key.to_owned(), page(2))).into(),
                sub_title: Some(String::new()),
            };
            let row = |path| json!([path, null, "length is lower than 1"]);
            let paths = [
                json!(["notes", "7", "title"]),
                json!(["notes", "a.b", "title"]),
                json!(["notes", "z", "title"]),
                json!(["pages", 2, "title"]),
                json!(["pages", 10, "title"]),
                json!(["sub_title"]),
            ];
            assert_eq!(rows(book.validate().unwrap_err()), json!(paths.map(row)));
        }
    }
}
