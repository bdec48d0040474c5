//! Typed decoding, for an enum with the `decode` key.

use proc_macro2::TokenStream;

use crate::catalog::model::Catalog;

pub fn items(_catalog: &Catalog<'_>) -> TokenStream {
    TokenStream::new()
}
