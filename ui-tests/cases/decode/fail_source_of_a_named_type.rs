use api_error_catalog::ApiErrorCatalog;

type Cause = std::io::Error;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode, status = 500)]
pub struct Failed(#[api_error(source)] Cause);

fn main() {}
