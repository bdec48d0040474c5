#![deny(deprecated)]

use api_error_catalog::ApiErrorCatalog;

use api_error_catalog::Issues;
use std::path::PathBuf;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 500, message = "Failed: {0}", expose)]
    Exposed(anyhow::Error),
    #[api_error(status = 400, message = "Bad number: {0}")]
    Client(std::num::ParseIntError),
    #[api_error(status = 500, message = "Cannot read {0}")]
    NoError(PathBuf, std::io::Error),
    #[api_error(status = 500, message = "Invalid: {0}")]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 502)]
    Computed(#[api_error(message(with = ToString::to_string))] std::io::Error),
    #[api_error(status = 404, user_message = "No {id}; send {\"a\": 1} or {}.")]
    Filled(#[api_error(detail(name = "id", with = str::len))] String),
}

#[derive(Debug, derive_more::Display, derive_more::Error, derive_more::From, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum Derived {
    #[display("bad {field}")]
    #[from(skip)]
    Bad { field: String },
    #[display("bad source {source}")]
    #[from(skip)]
    Named { #[error(not(source))] source: String },
    #[display("number: {_0}")]
    #[api_error(status = 422)]
    Number(std::num::ParseIntError),
}

fn main() {
    assert_eq!(Derived::Bad { field: "name".into() }.message(), "bad name");
}
