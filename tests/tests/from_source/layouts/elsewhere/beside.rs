#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 405)]
pub struct Beside;
