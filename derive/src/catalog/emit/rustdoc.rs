//! The table of codes on the enum's page in `cargo doc`.

use proc_macro2::TokenStream;

use crate::catalog::model::Catalog;

pub fn attributes(_catalog: &Catalog<'_>) -> TokenStream {
    TokenStream::new()
}
