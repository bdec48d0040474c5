//! From the model to code. Nothing here can fail, because the checks have run.
//!
//! The code names the runtime through `__rt` alone, and no item of the prelude, so nothing in the
//! user's scope can change its meaning. It has no `allow` that a `forbid` could refuse.

mod bounds;
mod computed;
mod const_checks;
pub mod data;
mod decode;
mod entry;
mod methods;
mod rustdoc;
mod sets;
mod syntax;
mod template;
mod traits;
mod warnings;

use proc_macro2::TokenStream;
use quote::quote;

use super::model::Catalog;
use syntax::impl_header;

pub fn catalog(catalog: &Catalog<'_>) -> TokenStream {
    let runtime = catalog.attrs.runtime.clone().unwrap_or_else(|| quote!(::api_error_catalog));
    let lints = catalog.tolerates_deprecated.then(|| quote!(#[allow(deprecated)]));
    let data = data::items(catalog, "");
    let const_checks = const_checks::items(catalog);
    let docs = rustdoc::attributes(catalog);
    let header = impl_header(catalog, &quote!(__rt::ApiErrorCatalog), &bounds::inferred(catalog));
    let value = data::catalog_reference(catalog);
    let methods = methods::all(catalog);
    let traits = traits::all(catalog);
    let decode = decode::items(catalog);
    let (computed, warnings) = (computed::items(catalog), warnings::items(catalog));
    let (sets, set_impls) = (sets::declarations(catalog), sets::impls(catalog));
    quote! {
        #sets
        #lints
        const _: () = {
            use #runtime::__private as __rt;
            #data
            #const_checks
            #docs
            #header {
                const CATALOG: &'static __rt::Catalog = #value;
                #methods
            }
            #computed
            #warnings
            #traits
            #decode
            #set_impls
        };
    }
}
