//! Declares one error and renders it.

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    /// No order has this id.
    #[api_error(status = 404, message = "Order {id} was not found.")]
    OrderNotFound {
        #[api_error(detail)]
        id: usize,
    },
}

fn main() {
    let response = ApiError::OrderNotFound { id: std::env::args().count() }.to_response();
    println!(
        "{} {:?} {}",
        response.status(),
        response.headers(),
        String::from_utf8_lossy(response.body())
    );
}
