use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(Get(NotFound, Db), Put(Db)))]
enum ApiError {
    NotFound,
    Db(#[api_error(from)] DbError),
}

fn main() {}
