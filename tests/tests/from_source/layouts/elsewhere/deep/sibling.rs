#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 409)]
pub struct Sibling;
