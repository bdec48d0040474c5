//! An error to a gRPC `Status`, beside the same status built by hand with tonic-types.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use divan::Bencher;
use tonic::metadata::MetadataMap;
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, FieldViolation, StatusExt as _};

const DOMAIN: &str = "shop.example.com";

#[derive(Debug, ApiErrorCatalog)]
#[api_error(tonic, grpc_domain = "shop.example.com")]
enum ApiError {
    #[api_error(status = 404, message = "Order {0} was not found.")]
    OrderNotFound(#[api_error(detail = "id")] u64),
    #[api_error(status = 422, message = "The order is invalid.")]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimited(#[api_error(retry_after)] Duration),
}

fn error(case: &str) -> ApiError {
    match case {
        "detail" => ApiError::OrderNotFound(48_213_377),
        "issues" => {
            let issue = |index| Issue::new("must be at least 1").key("items").index(index);
            ApiError::Invalid((0..3).map(issue).collect())
        }
        _ => ApiError::RateLimited(Duration::from_millis(1500)),
    }
}

fn by_hand(error: &ApiError) -> Status {
    match error {
        ApiError::OrderNotFound(id) => {
            let metadata = HashMap::from([("id".to_owned(), id.to_string())]);
            let details = ErrorDetails::with_error_info("order_not_found", DOMAIN, metadata);
            Status::with_error_details(
                Code::NotFound,
                format!("Order {id} was not found."),
                details,
            )
        }
        ApiError::Invalid(issues) => {
            let violation =
                |it: &Issue| FieldViolation::new(it.field().unwrap_or_default(), it.message());
            let mut details = ErrorDetails::with_error_info("invalid", DOMAIN, HashMap::new());
            details.set_bad_request(Vec::from_iter(issues.iter().map(violation)));
            Status::with_error_details(Code::InvalidArgument, "The order is invalid.", details)
        }
        ApiError::RateLimited(wait) => {
            let mut details = ErrorDetails::with_error_info("rate_limited", DOMAIN, HashMap::new());
            details.set_retry_info(Some(*wait));
            let mut metadata = MetadataMap::new();
            metadata.insert("grpc-retry-pushback-ms", (wait.as_millis() as u64).into());
            let (code, message) = (Code::ResourceExhausted, "Too many requests.");
            Status::with_error_details_and_metadata(code, message, details, metadata)
        }
    }
}

/// It makes sure once that both ways give the same status, apart from the order of the details.
fn measure(bencher: Bencher, case: &str, convert: impl Fn(&ApiError) -> Status) {
    let error = error(case);
    let contents = |it: Status| {
        format!("{:?}", (it.code(), it.message(), it.metadata(), it.get_error_details()))
    };
    assert_eq!(contents(error.render().to_grpc()), contents(by_hand(&error)));
    bencher.bench_local(|| drop(black_box(convert(black_box(&error)))));
}

#[divan::bench(args = ["detail", "issues", "wait"], sample_count = 300, sample_size = 500)]
fn ours(bencher: Bencher, case: &str) {
    measure(bencher, case, |error| error.render().to_grpc());
}

#[divan::bench(args = ["detail", "issues", "wait"], sample_count = 300, sample_size = 500)]
fn tonic_types_by_hand(bencher: Bencher, case: &str) {
    measure(bencher, case, by_hand);
}

fn main() {
    divan::main();
}
