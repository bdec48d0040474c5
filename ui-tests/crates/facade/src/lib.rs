//! What a company's platform crate would offer its services.

pub use api_error_catalog as errors;

#[derive(Debug, errors::ApiErrorCatalog)]
#[api_error(retired("card_lost"))]
pub enum BillingError {
    #[api_error(status = 402)]
    CardDeclined {
        #[api_error(detail)]
        reason: String,
    },
}
