use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode, status = 502)]
pub struct Upstream(#[api_error(status)] u32);

fn main() {}
