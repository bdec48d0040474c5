//! The checks that need the envelope or a nested catalog, which only the compiler can see.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::data;
use crate::catalog::model::Catalog;

pub fn items(catalog: &Catalog<'_>) -> TokenStream {
    let mut items = nested_catalogs(catalog);
    // With the envelope's key unread, its places are not known.
    if catalog.attrs.envelope.is_some() || !catalog.attrs.written.has("envelope") {
        items.extend(places(catalog));
    }
    items
}

fn places(catalog: &Catalog<'_>) -> TokenStream {
    let mut items = TokenStream::new();
    for (variant, _) in catalog.entries() {
        let (name, has_issues) = (&variant.name, variant.has_issues());
        for field in &variant.fields {
            if let Some(key) = &field.detail {
                let text = &key.value;
                let call = quote_spanned! {key.span=>
                    __rt::check_detail(__ENVELOPE, #name, #text, #has_issues)
                };
                items.extend(quote!(const _: () = #call;));
            }
            if let Some(span) = field.issues {
                let call = quote_spanned!(span=> __rt::check_issues(__ENVELOPE, #name));
                items.extend(quote!(const _: () = #call;));
            }
        }
    }
    items
}

/// Covers the nested catalogs whose types do not depend on the enum's parameters. The others are
/// checked in `CATALOG`, once those are known.
fn nested_catalogs(catalog: &Catalog<'_>) -> TokenStream {
    let nested = data::nested(catalog).into_iter();
    let (fields, values): (Vec<_>, Vec<_>) = nested
        .filter_map(|nested| {
            Some((nested.field, nested.value(&catalog.freestanding(nested.field.ty)?)))
        })
        .unzip();
    if fields.is_empty() {
        return TokenStream::new();
    }
    let count = Literal::usize_unsuffixed(fields.len());
    let reports = fields.iter().enumerate().map(|(position, field)| {
        quote_spanned!(field.span()=> __rt::Findings::report(__FINDINGS, #position))
    });
    quote! {
        const __FINDINGS: &__rt::Findings<#count> =
            &__rt::check_nested(&__OWN.__nested(&[#(#values),*]));
        #(const _: () = #reports;)*
    }
}
