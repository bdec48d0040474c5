#![forbid(warnings)]

mod errors {
    #![no_implicit_prelude]

    #[derive(::core::fmt::Debug, ::api_error_catalog::ApiErrorCatalog)]
    #[api_error(decode)]
    pub enum ApiError {
        #[api_error(status = 404)]
        Some(#[api_error(detail = "id")] u64),
        #[deprecated]
        #[api_error(status = 410)]
        None {
            #[api_error(header = "Age")]
            __received: u32,
        },
    }
}

use api_error_catalog::{ApiErrorCatalog, Received};
use errors::ApiError;

fn main() {
    let received = Received::new(ApiError::CATALOG, &ApiError::Some(7).to_response());
    assert!(matches!(received.typed(), Some(ApiError::Some(7))));
}
