use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status(with = |_| 404))]
    Bad(u16),
}

fn main() {}
