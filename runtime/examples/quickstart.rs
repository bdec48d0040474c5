//! One enum, and what comes out of it: responses, retry decisions and a table.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Attempt, Decision, Issue, Issues, Method};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    /// No order with this id is visible to the caller.
    #[api_error(status = 404, message = "Order {id} was not found.")]
    OrderNotFound {
        #[api_error(detail)]
        id: u64,
    },

    /// One or more fields of the request are invalid.
    #[api_error(code = "validation_error", status = 422, retry = after_fix)]
    Validation(#[api_error(issues)] Issues),

    /// The caller has used up its request quota.
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimited(#[api_error(retry_after)] Duration),

    /// The server failed unexpectedly.
    #[api_error(status = 500, fallback = "5xx")]
    Internal,

    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] std::io::Error),
}

fn main() {
    let errors = [
        ApiError::OrderNotFound { id: 7 },
        ApiError::Validation(
            Issue::new("must not be empty").key("items").index(2).key("sku").into(),
        ),
        ApiError::RateLimited(Duration::from_secs(3)),
        ApiError::Internal,
        ApiError::from(std::io::Error::other("the disk is full, which no client gets to know")),
    ];

    for error in &errors {
        let response = error.render().request_id("req_1").to_response();
        println!("HTTP {}", response.status());
        for (name, value) in response.headers() {
            println!("{name}: {}", String::from_utf8_lossy(value.as_bytes()));
        }
        println!("{}", String::from_utf8_lossy(response.body()));

        for method in [Method::GET, Method::POST] {
            match error.retry_decision(Attempt::new(1, &method)) {
                Decision::Wait(wait) => println!("  after a {method}: wait {wait:.0?}"),
                Decision::Reauthenticate => println!("  after a {method}: renew the credentials"),
                Decision::Stop(reason) => println!("  after a {method}: stop, {reason}"),
            }
        }
        println!();
    }

    print!("{}", ApiError::CATALOG.markdown_table());
}
