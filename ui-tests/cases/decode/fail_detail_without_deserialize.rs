use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 402)]
    Unpaid(#[api_error(detail = "due")] std::fmt::Arguments<'static>),
}

fn main() {}
