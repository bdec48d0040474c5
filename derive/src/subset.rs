//! The impls of `subset!`. They come from a derive on its struct, so that a `cfg` on the struct
//! applies to them, and so that naming a deprecated variant draws no warning.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;
use syn::DeriveInput;

use crate::tokens;

/// The struct has `#[__subset([runtime] [Catalog] [Variant ..] [Nested] [Variant ..] ..)]`.
pub fn expand(input: &DeriveInput) -> Option<TokenStream> {
    let attr = input.attrs.iter().find(|attr| attr.path().is_ident("__subset"))?;
    let groups = attr.meta.require_list().ok()?.tokens.clone().into_iter();
    let groups: Vec<_> =
        groups.map(|group| tokens::inside(&group, Delimiter::Bracket)).collect::<Option<_>>()?;
    let (runtime, pairs) = groups.split_first()?;
    let picked = pairs.chunks_exact(2).map(|pair| picked(runtime, &pair[0], pair[1].clone()));
    let (name, catalog) = (&input.ident, pairs.first()?);
    let nested = pairs.iter().step_by(2).skip(1);
    Some(quote! {
        #[automatically_derived]
        impl #runtime::export::Subset for #name {
            const CATALOG: &'static #runtime::Catalog =
                <#catalog as #runtime::ApiErrorCatalog>::CATALOG;
            const __PICKED: &'static [#runtime::__private::Picked] = &[#(#picked),*];
        }

        #(#runtime::__assert_nests!(#catalog, #nested);)*
        #runtime::__private::impl_into_responses!(#name);
    })
}

/// The patterns are never matched. They make the compiler check the names.
fn picked(runtime: &TokenStream, catalog: &TokenStream, variants: TokenStream) -> TokenStream {
    let in_derive = |mut variant: TokenTree| {
        variant.set_span(Span::call_site().located_at(variant.span()));
        variant
    };
    let variants: Vec<_> =
        tokens::split_at_commas(variants).concat().into_iter().map(in_derive).collect();
    let names = variants.iter().map(ToString::to_string);
    quote!({
        type __Enum = #catalog;
        let _ = |__error: &__Enum| {
            #(if let __Enum::#variants { .. } = __error {})*
        };
        (<__Enum as #runtime::ApiErrorCatalog>::CATALOG, &[#(#names),*])
    })
}
