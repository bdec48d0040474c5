use api_error_catalog::ApiErrorCatalog;

api_error_catalog::envelope! {
    struct Bare { "code": code }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
struct Bad;

#[derive(Debug, ApiErrorCatalog)]
struct Timed(#[api_error(kind)] Bad, #[api_error(detail = "took")] u64);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Bare)]
enum ApiError {
    #[api_error(transparent)]
    Timed(Timed),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
