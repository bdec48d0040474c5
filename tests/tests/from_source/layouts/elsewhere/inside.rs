#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 406)]
pub struct Inside;
