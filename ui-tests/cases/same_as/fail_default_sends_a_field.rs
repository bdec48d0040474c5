use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(same_as = Internal)]
enum ApiError {
    #[api_error(status = 500)]
    Internal(#[api_error(detail = "id")] u8),
    Io,
    Db,
}

fn main() {}
