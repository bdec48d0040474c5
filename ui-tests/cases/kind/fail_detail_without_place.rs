use api_error_catalog::ApiErrorCatalog;

api_error_catalog::envelope! {
    struct Bare { "code": code }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, envelope = Bare)]
enum Kind {
    Bad,
    Worse,
}

#[derive(Debug, ApiErrorCatalog)]
struct ApiError(#[api_error(kind)] Kind, #[api_error(detail = "took")] u64);

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
