use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    struct Wordy { "message": message, "help": docs_url }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Wordy, decode)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound,
}

fn main() {}
