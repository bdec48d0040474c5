use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum Inner {
    #[api_error(status = 500)]
    Failed,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(message = "Failed: {1}")]
struct ApiError(#[api_error(kind)] Inner, #[api_error(source)] std::io::Error);

fn main() {}
