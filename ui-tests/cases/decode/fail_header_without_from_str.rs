use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 410)]
    Gone(#[api_error(header = "Link")] std::io::ErrorKind),
}

fn main() {}
