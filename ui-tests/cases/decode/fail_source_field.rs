use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 500)]
    Io(#[api_error(from)] std::io::Error),
}

fn main() {}
