#![forbid(deprecated, irrefutable_let_patterns, unused_imports)]

use api_error_catalog::ApiErrorCatalog;

use api_error_catalog::{export::Subset, subset};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 410)]
enum ApiError {
    #[deprecated]
    Old,
}

subset! {
    #[cfg(any())]
    struct Chosen: Missing { Nowhere }
    #[cfg(all())]
    struct Chosen: ApiError { Old }
}

fn main() {
    assert_eq!(Chosen::entries().count(), 1);
}
