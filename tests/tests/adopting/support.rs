use api_error_catalog::ApiErrorCatalog;
use axum::response::{IntoResponse, Response};
use http::{HeaderMap, StatusCode};
use http_body_util::BodyExt;
use serde_json::Value;

pub async fn parts(response: Response) -> (StatusCode, HeaderMap, String) {
    let (head, body) = response.into_parts();
    let bytes = body.collect().await.unwrap().to_bytes();
    (head.status, head.headers, String::from_utf8(bytes.to_vec()).unwrap())
}

/// Asserts that the derive sends the status, headers and bytes that `by_hand` does.
pub async fn assert_same<E: IntoResponse>(
    by_hand: fn(&E) -> Response,
    errors: impl IntoIterator<Item = E>,
) {
    for error in errors {
        let expected = parts(by_hand(&error)).await;
        assert_eq!(parts(error.into_response()).await, expected);
    }
}

pub fn json(error: &impl ApiErrorCatalog) -> Value {
    serde_json::from_str(&error.to_json()).unwrap()
}

/// The head and the body of the response, as one text.
pub fn on_the_wire(error: &impl ApiErrorCatalog) -> String {
    let response = error.to_response();
    format!(
        "{} {:?} {}",
        response.status(),
        response.headers(),
        String::from_utf8_lossy(response.body())
    )
}
