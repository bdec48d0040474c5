//! The status, the text or a detail comes from a method of a field.

use api_error_catalog::{ApiErrorCatalog, envelope};
use axum::Json;
use axum::extract::rejection::JsonRejection;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::support::assert_same;

envelope! {
    struct Body { "code": code, "message": message, ..details }
}

#[derive(Debug, thiserror::Error)]
#[error("the push service answered with errno {0}")]
struct PushError(u16);

impl PushError {
    fn errno(&self) -> u16 {
        self.0
    }
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, envelope = Body)]
enum Error {
    #[error(transparent)]
    #[api_error(status = 400)]
    Json(
        #[from]
        #[api_error(status(with = JsonRejection::status), message(with = JsonRejection::body_text))]
        JsonRejection,
    ),
    #[error("push failed")]
    #[api_error(status = 502)]
    Push(#[api_error(source, detail(name = "errno", with = PushError::errno))] PushError),
}

fn by_hand(error: &Error) -> Response {
    #[derive(Serialize)]
    struct Wire {
        code: &'static str,
        message: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        errno: Option<u16>,
    }
    let (status, code, message, errno) = match error {
        Error::Json(rejection) => (rejection.status(), "json", rejection.body_text(), None),
        Error::Push(push) => {
            (StatusCode::BAD_GATEWAY, "push", "Bad Gateway".into(), Some(push.errno()))
        }
    };
    (status, Json(Wire { code, message, errno })).into_response()
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    let rejected = |body: &str| Error::from(Json::<u8>::from_bytes(body.as_bytes()).unwrap_err());
    assert_ne!(rejected("nul").status(), rejected("true").status());
    assert_same(by_hand, [rejected("nul"), rejected("true"), Error::Push(PushError(104))]).await;
}
