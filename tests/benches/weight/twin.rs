//! Sends the same response as `ours.rs`, with thiserror, serde_json and http.

use http::{HeaderValue, Response, StatusCode, header::CONTENT_TYPE};
use serde::Serialize;

#[derive(Debug, thiserror::Error)]
enum ApiError {
    #[error("Order {id} was not found.")]
    OrderNotFound { id: usize },
}

#[derive(Serialize)]
struct Body {
    error: Inner,
}

#[derive(Serialize)]
struct Inner {
    code: &'static str,
    message: String,
    details: Details,
}

#[derive(Serialize)]
struct Details {
    id: usize,
}

impl ApiError {
    fn to_response(&self) -> Response<Vec<u8>> {
        let Self::OrderNotFound { id } = *self;
        let error =
            Inner { code: "order_not_found", message: self.to_string(), details: Details { id } };
        let mut response = Response::new(serde_json::to_vec(&Body { error }).unwrap());
        *response.status_mut() = StatusCode::NOT_FOUND;
        response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
        response
    }
}

fn main() {
    let response = ApiError::OrderNotFound { id: std::env::args().count() }.to_response();
    println!(
        "{} {:?} {}",
        response.status(),
        response.headers(),
        String::from_utf8_lossy(response.body())
    );
}
