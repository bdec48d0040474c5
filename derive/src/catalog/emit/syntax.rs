//! The names and patterns that all emitters write.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::catalog::model::{Catalog, Field, Variant};

/// `impl<..> Trait for Enum<..> where ..`, with the enum's own bounds and `more`.
pub fn impl_header(
    catalog: &Catalog<'_>,
    r#trait: &TokenStream,
    more: &[TokenStream],
) -> TokenStream {
    let ident = catalog.ident;
    let (parameters, arguments, declared) = catalog.generics.split_for_impl();
    let declared = declared.into_iter().flat_map(|clause| &clause.predicates);
    quote! {
        #[automatically_derived]
        impl #parameters #r#trait for #ident #arguments where #(#declared,)* #(#more,)*
    }
}

/// `Self::Variant`, or a struct's `Self`. Its span is the derive's, where naming a deprecated variant gives no warning.
pub fn variant_path(variant: &Variant<'_>) -> TokenStream {
    if variant.is_struct {
        return quote!(Self);
    }
    let ident = respanned(variant.ident);
    quote!(Self::#ident)
}

/// A field's name or position, as a struct pattern or literal takes it.
pub fn member(field: &Field<'_>) -> TokenStream {
    match field.ident {
        Some(ident) => respanned(ident).into_token_stream(),
        None => Literal::usize_unsuffixed(field.index).into_token_stream(),
    }
}

/// The name that a field is bound to. It has the field's span, so a missing trait is reported there.
pub fn binding(field: &Field<'_>) -> Ident {
    Ident::new(&format!("__field{}", field.index), field.span())
}

/// A pattern that binds `fields`.
pub fn pattern<'a>(
    variant: &Variant<'_>,
    fields: impl IntoIterator<Item = &'a Field<'a>>,
) -> TokenStream {
    let path = variant_path(variant);
    let mut fields = Vec::from_iter(fields);
    // Several computed values may come from one field.
    fields.dedup_by_key(|field| field.index);
    let bindings = fields.into_iter().map(|field| {
        let (member, binding) = (member(field), binding(field));
        quote!(#member: #binding,)
    });
    quote!(#path { #(#bindings)* .. })
}

/// The error that `value` is or points to, or else the value. It needs `FindError` in scope.
pub fn find_error(value: &Ident) -> TokenStream {
    quote!((&&&&__rt::SourceProbe(#value)).__find())
}

/// The derive's span has this crate's edition, in which `gen` is a keyword.
pub fn respanned(ident: &Ident) -> Ident {
    if ident == "gen" {
        return Ident::new_raw("gen", Span::call_site());
    }
    let mut ident = ident.clone();
    ident.set_span(Span::call_site());
    ident
}

pub fn word(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}
