//! Some variants have another body.

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, envelope};
use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Standard { "code": code, "detail": message }

    struct Invalid { "detail": issues { "loc": [location, ..path], "msg": message } }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Standard)]
enum Error {
    #[api_error(status = 409, message = "That name is taken.")]
    Conflict,
    #[api_error(status = 422, envelope = Invalid)]
    Validation(#[api_error(issues)] Issues),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::other_bodies::Error
);

fn by_hand(error: &Error) -> Response {
    #[derive(Serialize)]
    struct Standard {
        code: &'static str,
        detail: &'static str,
    }
    #[derive(Serialize)]
    struct Invalid<'a> {
        detail: Vec<Item<'a>>,
    }
    #[derive(Serialize)]
    struct Item<'a> {
        loc: [&'a str; 2],
        msg: &'a str,
    }
    match error {
        Error::Conflict => {
            let body = Standard { code: "conflict", detail: "That name is taken." };
            (StatusCode::CONFLICT, Json(body)).into_response()
        }
        Error::Validation(issues) => {
            let items = issues
                .iter()
                .map(|issue| Item { loc: ["body", issue.field().unwrap()], msg: issue.message() });
            (StatusCode::UNPROCESSABLE_ENTITY, Json(Invalid { detail: items.collect() }))
                .into_response()
        }
    }
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let issues = [Issue::new("is no URL").key("url"), Issue::new("is empty").key("name")];
    assert_same(by_hand, [Error::Conflict, Error::Validation(issues.into_iter().collect())]).await;
}
