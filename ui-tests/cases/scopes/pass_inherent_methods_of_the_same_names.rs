#![deny(warnings)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 429, retry_after = 3)]
    Limited,
}

impl ApiError {
    const CATALOG: u8 = 0;
    fn code(&self) {}
    fn status(&self) {}
    fn message(&self) {}
    fn render(&self) {}
}

fn main() {
    assert_eq!(ApiError::Limited.to_string(), "Too Many Requests");
    assert_eq!(serde_json::to_value(ApiError::Limited).unwrap()["error"]["code"], "limited");
}
