#![deny(warnings)]

use api_error_catalog::{ApiErrorCatalog, export::Subset, subset};

#[derive(Debug, ApiErrorCatalog)]
pub enum ApiError<T> {
    #[api_error(status = 400)]
    Unit,
    #[deprecated]
    #[api_error(status = 400)]
    Tuple(T),
    #[api_error(status = 400)]
    r#Raw { id: u8 },
    #[api_error(status = 400)]
    LeftOut,
}

subset! {
    /// It takes attributes.
    pub struct Chosen: ApiError<u8> { Unit, Tuple, r#Raw, }
    pub struct Nothing: ApiError<u8> {}
}

fn main() {
    assert!(Chosen::entries().map(|entry| entry.code()).eq(["unit", "tuple", "raw"]));
    assert_eq!(Nothing::entries().count(), 0);
}
