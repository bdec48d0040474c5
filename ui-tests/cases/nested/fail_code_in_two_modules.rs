use api_error_catalog::ApiErrorCatalog;

mod jobs {
    #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    #[api_error(status = 500)]
    pub enum Error { Join }
}

mod sql {
    #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    #[api_error(status = 500)]
    pub enum Error { Join }
}

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    Jobs(jobs::Error),
    #[api_error(transparent)]
    Sql(sql::Error),
}

fn main() {}
