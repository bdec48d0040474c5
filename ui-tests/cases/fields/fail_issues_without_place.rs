use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

envelope! { struct Plain { "code": code } }

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Plain)]
enum ApiError {
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
