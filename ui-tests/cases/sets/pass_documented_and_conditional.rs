//! A set adds no warning to a strict crate.
#![deny(warnings, missing_docs)]

use api_error_catalog::ApiErrorCatalog;

/// The errors.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(All(Old, Here, Gone, r#Self_, Bare)))]
#[cfg_attr(all(), api_error(sets(Unused(Here))))]
pub enum ApiError {
    /// It is old.
    #[deprecated]
    Old,
    /// It is here.
    #[cfg(all())]
    Here {
        /// Which one.
        id: u8,
    },
    /// It is gone.
    #[cfg(any())]
    Gone(std::collections::HashMap<u8, Missing>),
    /// It has an odd name.
    Self_,
    /// Its field has no docs.
    #[expect(missing_docs)]
    Bare { id: u8 },
}

fn main() {
    assert_eq!(ApiError::from(All::Here { id: 1 }).code(), "here");
}
