//! From the model to code. Nothing here can fail, because the checks have run.
//!
//! The code names the runtime through `__rt` alone, and no item of the prelude, so nothing in the
//! user's scope can change its meaning. It has no `allow` that a `forbid` could refuse.

mod bounds;
mod const_checks;
mod data;
mod decode;
mod methods;
mod rustdoc;
mod traits;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use super::model::{Catalog, Field, Variant};

pub fn catalog(catalog: &Catalog<'_>) -> TokenStream {
    let runtime = catalog.attrs.runtime.clone().unwrap_or_else(|| quote!(::api_error_catalog));
    let lints = catalog.tolerates_deprecated.then(|| quote!(#[allow(deprecated)]));
    let data = data::items(catalog);
    let const_checks = const_checks::items(catalog);
    let docs = rustdoc::attributes(catalog);
    let header = impl_header(catalog, &quote!(__rt::ApiErrorCatalog), &bounds::inferred(catalog));
    let value = data::catalog_value(catalog);
    let methods = methods::all(catalog);
    let traits = traits::all(catalog);
    let decode = decode::items(catalog);
    quote! {
        #lints
        const _: () = {
            use #runtime::__private as __rt;
            #data
            #const_checks
            #docs
            #header {
                const CATALOG: &'static __rt::Catalog = &#value;
                #methods
            }
            #traits
            #decode
        };
    }
}

/// `impl<..> Trait for Enum<..> where ..`, with the enum's own bounds and `more`.
fn impl_header(catalog: &Catalog<'_>, r#trait: &TokenStream, more: &[TokenStream]) -> TokenStream {
    let ident = catalog.ident;
    let (parameters, arguments, declared) = catalog.generics.split_for_impl();
    let declared = declared.into_iter().flat_map(|clause| &clause.predicates);
    quote! {
        #[automatically_derived]
        impl #parameters #r#trait for #ident #arguments where #(#declared,)* #(#more,)*
    }
}

/// `Self::Variant`. Its span is the derive's, where naming a deprecated variant gives no warning.
fn variant_path(variant: &Variant<'_>) -> TokenStream {
    let ident = respanned(variant.ident);
    quote!(Self::#ident)
}

/// A field's name or position, as a struct pattern or literal takes it.
fn member(field: &Field<'_>) -> TokenStream {
    match field.ident {
        Some(ident) => respanned(ident).into_token_stream(),
        None => Literal::usize_unsuffixed(field.index).into_token_stream(),
    }
}

/// The name that a field is bound to. It has the field's span, so a missing trait is reported there.
fn binding(field: &Field<'_>) -> Ident {
    Ident::new(&format!("__field{}", field.index), field.span())
}

/// A pattern that binds `fields`.
fn pattern<'a>(
    variant: &Variant<'_>,
    fields: impl IntoIterator<Item = &'a Field<'a>>,
) -> TokenStream {
    let path = variant_path(variant);
    let bindings = fields.into_iter().map(|field| {
        let (member, binding) = (member(field), binding(field));
        quote!(#member: #binding,)
    });
    quote!(#path { #(#bindings)* .. })
}

fn respanned(ident: &Ident) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(Span::call_site());
    ident
}

fn word(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}
