use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum ApiError {
    Bad,
    Worse,
}

fn main() {
    let _ = |error: ApiError| error.to_json();
}
