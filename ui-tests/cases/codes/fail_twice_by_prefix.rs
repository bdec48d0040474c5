use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(prefix = "billing.")]
enum ApiError {
    #[api_error(status = 402, code = "billing.unpaid")]
    Overdue,
    #[api_error(status = 402)]
    Unpaid,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
