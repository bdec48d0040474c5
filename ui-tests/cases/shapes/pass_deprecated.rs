#![deny(warnings)]

use api_error_catalog::ApiErrorCatalog;

#[deprecated]
pub type OldId = u64;

#[derive(Debug, ApiErrorCatalog)]
pub enum ApiError {
    #[deprecated(since = "2.0.0", note = "expect `gone`")]
    #[api_error(status = 404, message = "{id}")]
    Missing {
        #[api_error(detail)]
        id: u64,
    },
    #[deprecated]
    #[api_error(status = 500)]
    Io(#[api_error(from)] std::io::Error),
    #[api_error(same_as = Io)]
    Disk,
    #[api_error(status = 410, message = "{id}")]
    Gone {
        #[deprecated]
        #[api_error(detail)]
        id: u64,
    },
}

#[derive(Debug, ApiErrorCatalog)]
pub enum OldField {
    #[allow(deprecated)]
    #[api_error(status = 404)]
    Missing(#[api_error(detail = "id")] OldId),
}

#[deprecated]
#[derive(Debug, ApiErrorCatalog)]
pub enum OldEnum {
    #[api_error(status = 404)]
    Missing,
}

fn main() {
    let notes = Vec::from_iter(ApiError::CATALOG.entries().map(|entry| entry.deprecation()));
    assert_eq!(notes, [Some("expect `gone`"), Some(""), None]);
    assert_eq!(ApiError::CATALOG.markdown_table().matches("**Deprecated").count(), 2);
    assert!(OldField::Missing(1).to_json().contains(r#""id":1"#));
}
