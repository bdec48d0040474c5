use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum Inner {
    #[api_error(status = 500)]
    Failed,
}

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    Nested(#[api_error(message(with = Inner::code))] Inner),
}

fn main() {}
