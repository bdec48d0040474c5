//! `#[derive(ApiErrorCatalog)]`: attributes, then the model, then checks, then emission.
//!
//! Each stage reports its mistakes and leaves out what was mistaken, so the model is always one
//! that can be emitted. The impls then exist whatever went wrong, and one typo is one error.

mod attr;
mod case;
mod check;
mod decodable;
pub mod emit;
mod example_text;
mod generics;
mod lower;
mod message;
pub mod model;
mod other_derives;
mod outline;
pub mod rust_attrs;
mod status;
mod template;
pub mod types;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::DeriveInput;

use crate::diagnostics::Errors;

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let catalog = analyze(input, &mut errors);
    let mut tokens = errors.into_token_stream();
    tokens.extend(emit::catalog(&catalog));
    tokens
}

pub fn analyze<'a>(input: &'a DeriveInput, errors: &mut Errors) -> model::Catalog<'a> {
    let mut catalog = lower::catalog(input, errors);
    decodable::check(&catalog, errors);
    check::catalog(&mut catalog, errors);
    catalog
}
