use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 403)]
    Forbidden(#[api_error(detail = "scope")] Option<&'static str>),
}

fn main() {}
