use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[status = 200]
    struct AlwaysOk { "ok": false, "error": code }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = AlwaysOk, decode)]
enum ApiError {
    #[api_error(status = 429, code = "busy", shared_code)]
    Limited,
    #[api_error(status = 503, code = "busy", shared_code)]
    Overloaded,
}

fn main() {}
