//! The macros of `api-error-catalog`. Depend on that crate, which re-exports them.

mod catalog;
mod diagnostics;
mod envelope;
#[cfg(feature = "from-source")]
mod from_source;
#[cfg(test)]
mod never_panics;
mod subset;
mod text;
mod tokens;

use proc_macro::TokenStream;

#[doc = include_str!("attributes.md")]
#[proc_macro_derive(ApiErrorCatalog, attributes(api_error))]
pub fn derive_api_error_catalog(input: TokenStream) -> TokenStream {
    match syn::parse(input) {
        Ok(input) => catalog::expand(&input).into(),
        Err(error) => error.into_compile_error().into(),
    }
}

/// The body of `api_error_catalog::envelope!`, which passes its own path first.
#[doc(hidden)]
#[proc_macro]
pub fn envelope(input: TokenStream) -> TokenStream {
    envelope::expand(input.into()).into()
}

/// The impls of `api_error_catalog::subset!`, which puts this on its struct.
#[doc(hidden)]
#[proc_macro_derive(DeriveSubset, attributes(__subset))]
pub fn derive_subset(input: TokenStream) -> TokenStream {
    syn::parse(input).ok().and_then(|input| subset::expand(&input)).unwrap_or_default().into()
}

/// The body of `api_error_catalog::from_source!`, which passes its own path first.
#[cfg(feature = "from-source")]
#[doc(hidden)]
#[proc_macro]
pub fn from_source(input: TokenStream) -> TokenStream {
    from_source::expand(input.into()).into()
}

/// The step by which `from_source!` learns which `cfg` conditions hold.
#[cfg(feature = "from-source")]
#[doc(hidden)]
#[proc_macro_derive(ResumeFromSource, attributes(call, condition))]
pub fn resume_from_source(input: TokenStream) -> TokenStream {
    let items = syn::parse(input).and_then(|answered| from_source::resume(&answered));
    items.unwrap_or_else(syn::Error::into_compile_error).into()
}
