use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, envelope = api_error_catalog::envelope::Flat)]
enum Kind {
    Bad(#[api_error(detail = "id")] u8),
}

#[derive(Debug, ApiErrorCatalog)]
struct Timed(#[api_error(kind)] Kind, #[api_error(detail = "id")] u8);

#[derive(Debug, ApiErrorCatalog)]
enum Middle {
    #[api_error(transparent)]
    Inner(Timed),
}

#[derive(Debug, ApiErrorCatalog)]
enum Outer {
    #[api_error(transparent)]
    Inner(Middle),
}

fn main() {}
