//! What the API has promised its clients.

use api_error_catalog::{ApiErrorCatalog, export};
use shop::errors::ApiError;

/// After a change that is meant, update the file with `API_ERROR_CATALOG_UPDATE=1 cargo test`.
#[test]
fn no_client_breaks() {
    export::assert_compatible("errors.manifest.json", ApiError::CATALOG);
}
