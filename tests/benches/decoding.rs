//! Reading an error with `Received`, beside `serde_json::from_slice` into a struct of its shape.
//! Each row reads the code and the message, and the detail or each issue.

use std::hint::black_box;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location, Received, envelope};
use divan::Bencher;
use serde::Deserialize;

fn main() {
    divan::main();
}

#[divan::bench_group(sample_count = 300, sample_size = 500)]
mod small_nested {
    use super::*;

    #[derive(Debug, ApiErrorCatalog)]
    enum ApiError {
        #[api_error(status = 404, message = "Order {id} was not found.")]
        OrderNotFound {
            #[api_error(detail)]
            id: u64,
        },
    }

    #[derive(Deserialize)]
    struct Body {
        error: Error,
    }

    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Error {
        code: String,
        message: String,
        details: Details,
        request_id: Option<String>,
    }

    #[derive(Deserialize)]
    struct Details {
        id: u64,
    }

    fn response() -> http::Response<bytes::Bytes> {
        let error = ApiError::OrderNotFound { id: 4211 };
        error.render().request_id("0b0f6c1e-5a55-4d0c-9a3e-7c1f2d9e8b41").to_response()
    }

    #[divan::bench]
    fn received(bencher: Bencher) {
        let response = response();
        bencher.bench_local(|| {
            let read = Received::new(ApiError::CATALOG, black_box(&response));
            let id: u64 = read.details().get("id").unwrap();
            black_box((read.code(), read.message(), read.request_id(), id));
        });
    }

    #[divan::bench]
    fn serde_struct(bencher: Bencher) {
        let response = response();
        bencher.bench_local(|| {
            let Body { error } = serde_json::from_slice(black_box(&response).body()).unwrap();
            black_box((&error.code, &error.message, &error.request_id, error.details.id));
        });
    }
}

#[divan::bench_group(sample_count = 300, sample_size = 20)]
mod fifty_flagged_issues {
    use super::*;

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Flagged)]
    enum ApiError {
        #[api_error(status = 400, message = "Some fields are invalid.")]
        Invalid(#[api_error(issues)] Issues),
    }

    #[derive(Deserialize)]
    struct Body {
        code: String,
        message: String,
        meta: Meta,
    }

    #[derive(Deserialize)]
    struct Meta {
        errors: Vec<FieldError>,
    }

    #[derive(Deserialize)]
    struct FieldError {
        field: Option<String>,
        error: String,
        location: Location,
    }

    fn response() -> http::Response<bytes::Bytes> {
        let issue = |row| Issue::new("must not be empty").key("rows").index(row).key("title");
        ApiError::Invalid((0..50).map(issue).collect()).to_response()
    }

    #[divan::bench]
    fn received(bencher: Bencher) {
        let response = response();
        assert_eq!(Received::new(ApiError::CATALOG, &response).issues().len(), 50);
        bencher.bench_local(|| {
            let read = Received::new(ApiError::CATALOG, black_box(&response));
            black_box((read.code(), read.message()));
            for issue in read.issues() {
                black_box((issue.field(), issue.message(), issue.get_location()));
            }
        });
    }

    #[divan::bench]
    fn serde_struct(bencher: Bencher) {
        let response = response();
        bencher.bench_local(|| {
            let read: Body = serde_json::from_slice(black_box(&response).body()).unwrap();
            black_box((&read.code, &read.message));
            for issue in &read.meta.errors {
                black_box((&issue.field, &issue.error, issue.location));
            }
        });
    }
}
