use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, envelope = api_error_catalog::envelope::Flat)]
enum Kind {
    Bad(#[api_error(detail = "id")] u8),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = api_error_catalog::envelope::Text)]
enum Middle {
    #[api_error(transparent)]
    Inner(Kind),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = api_error_catalog::envelope::Text)]
enum Outer {
    #[api_error(transparent)]
    Inner(Middle),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = api_error_catalog::envelope::Text)]
enum Outermost {
    #[api_error(transparent)]
    Inner(Outer),
}

fn main() {}
