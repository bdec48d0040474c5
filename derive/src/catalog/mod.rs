//! `#[derive(ApiErrorCatalog)]`: attributes, then the model, then checks, then emission.
//!
//! Each stage reports its mistakes and leaves out what was mistaken, so the model is always one
//! that can be emitted. The impls then exist whatever went wrong, and one typo is one error.

mod attr;
mod case;
mod check;
mod decodable;
mod emit;
mod example_text;
mod generics;
mod lower;
mod model;
mod other_derives;
mod outline;
mod rust_attrs;
mod status;
mod template;
mod types;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::DeriveInput;

use crate::diagnostics::Errors;

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let mut catalog = lower::catalog(input, &mut errors);
    decodable::check(&catalog, &mut errors);
    check::catalog(&mut catalog, &mut errors);
    let mut tokens = errors.into_token_stream();
    tokens.extend(emit::catalog(&catalog));
    tokens
}
