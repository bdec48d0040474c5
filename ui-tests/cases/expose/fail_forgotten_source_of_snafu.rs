use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, snafu::Snafu, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum ApiError {
    #[snafu(display("database: {source}"))]
    Db { source: std::io::Error },
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
