#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 404)]
pub struct Error;
