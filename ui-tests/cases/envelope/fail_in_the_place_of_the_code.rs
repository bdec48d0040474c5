use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    struct InBody { "code": error.code } // mistake

    #[header("x code" = code)] // mistake
    #[content_type = "text/plain"]
    struct InHeader(message);
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = InBody, decode)]
enum First {
    #[api_error(status = 404)]
    NotFound,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = InHeader, decode)]
enum Second {
    #[api_error(status = 404)]
    NotFound,
}

fn main() {
    let _ = |first: First, second: Second| (first.to_json(), second.to_json());
}
