pub mod sibling;

#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 410)]
pub struct Moved;
