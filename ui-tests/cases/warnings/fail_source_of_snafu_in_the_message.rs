//! This is a warning, which only this attribute makes an error.
#![deny(deprecated)]

#[derive(Debug, snafu::Snafu, api_error_catalog::ApiErrorCatalog)]
enum ApiError {
    #[snafu(display("cannot read"))]
    #[api_error(status = 500, message = "Reading failed: {source}")]
    Read { source: std::io::Error },
}

fn main() {}
