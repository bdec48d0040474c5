use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 400, shared_code)]
    Invalid,
    #[api_error(status = 400, code = "invalid", shared_code)]
    Malformed,
}

fn main() {}
