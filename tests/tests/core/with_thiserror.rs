//! The derive beside thiserror's, on an enum that is otherwise unchanged.

use std::error::Error as _;
use std::io;

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum AppError {
    #[error("order {id} is not in shard {shard}")]
    #[api_error(status = 404, message = "Order {id} was not found.")]
    NotFound { id: u64, shard: u8 },

    #[error("reading the ledger failed")]
    #[api_error(status = 500)]
    Ledger(#[from] io::Error),

    #[error(transparent)]
    #[api_error(same_as = Ledger)]
    Other(#[from] Box<dyn std::error::Error + Send + Sync>),
}

api_error_catalog_tests::same_from_source!("tests/core/main.rs", crate::with_thiserror::AppError);

#[test]
fn display_stays_thiserrors_and_is_never_sent() {
    let error = AppError::NotFound { id: 7, shard: 3 };
    assert_eq!(error.to_string(), "order 7 is not in shard 3");
    assert_eq!(error.message(), "Order 7 was not found.");
    assert_eq!(
        serde_json::to_string(&error).unwrap(),
        r#"{"error":{"code":"not_found","message":"Order 7 was not found.","details":{}}}"#,
    );
}

#[test]
fn from_and_source_stay_thiserrors() {
    let error = AppError::from(io::Error::other("secret"));
    assert_eq!(error.source().unwrap().to_string(), "secret");
    let body = r#"{"error":{"code":"ledger","message":"Internal Server Error","details":{}}}"#;
    assert_eq!(error.to_json(), body);
    assert_eq!(AppError::Other("secret".into()).to_json(), body);
}
