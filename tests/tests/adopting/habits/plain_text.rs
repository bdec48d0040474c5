//! Bodies are plain text.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use http::header::WWW_AUTHENTICATE;

use crate::support::assert_same;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, envelope = envelope::Text, message = display)]
enum Error {
    #[error("sign in first")]
    #[api_error(status = 401, headers("WWW-Authenticate" = "Token"))]
    Unauthorized,
    #[error("no article is called \"{0}\"")]
    #[api_error(status = 404)]
    NotFound(String),
    #[error("the database failed")]
    #[api_error(status = 500, expose)]
    Database(#[from] std::io::Error),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::plain_text::Error
);

fn by_hand(error: &Error) -> Response {
    let text = error.to_string();
    match error {
        Error::Unauthorized => {
            (StatusCode::UNAUTHORIZED, [(WWW_AUTHENTICATE, "Token")], text).into_response()
        }
        Error::NotFound(_) => (StatusCode::NOT_FOUND, text).into_response(),
        Error::Database(_) => (StatusCode::INTERNAL_SERVER_ERROR, text).into_response(),
    }
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let errors =
        [Error::Unauthorized, Error::NotFound("a\\b\né".into()), std::io::Error::other("x").into()];
    assert_same(by_hand, errors).await;
}
