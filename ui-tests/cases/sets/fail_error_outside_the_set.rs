use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(FindError(NotFound), CreateError(Exists)))]
enum ApiError {
    NotFound,
    Exists,
}

fn create() -> Result<(), CreateError> {
    Err(CreateError::Exists)
}

fn find() -> Result<(), FindError> {
    create()?;
    Ok(())
}

fn main() {
    let _ = find();
}
