#![deny(warnings)]

mod scope {
    #![no_implicit_prelude]

    ::core::include!("catalogs.rs");
}

fn main() {
    use api_error_catalog::{ApiErrorCatalog, Issues};
    assert_eq!(
        scope::ApiError::Bad(10, Issues::new()).to_json(),
        r#"{"code":"bad","message":"10 10 0xa","n":1,"list":[],"id":10}"#,
    );
}
