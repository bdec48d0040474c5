use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(rename_details = "camelCase")]
enum ApiError {
    #[api_error(status = 404)]
    NotFound {
        #[api_error(detail = "orderId")]
        id: u64,
        #[api_error(detail)]
        order_id: u64,
    },
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
