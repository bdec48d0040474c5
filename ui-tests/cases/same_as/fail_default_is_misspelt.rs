use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(same_as = Internl)]
enum ApiError {
    #[api_error(status = 500)]
    Internal,
    Io,
    Db,
}

fn main() {}
