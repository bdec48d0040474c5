//! The impls of other crates' traits.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::syntax::{binding, impl_header, member, pattern, variant_path};
use crate::catalog::model::{Catalog, Field, ItemKind, Variant};
use crate::catalog::types;

pub fn all(catalog: &Catalog<'_>) -> TokenStream {
    let mut impls = TokenStream::new();
    if catalog.attrs.serialize.unwrap_or(true) {
        impls.extend(serialize(catalog));
    }
    if catalog.generates_display() {
        impls.extend(display_and_error(catalog));
    }
    for variant in &catalog.variants {
        let converted = variant.fields.iter().find(|field| field.from.is_some());
        impls.extend(converted.map(|field| from(catalog, variant, field)));
    }
    impls.extend(adapters(catalog));
    impls
}

/// `Self: bound`, for an enum whose parameters decide whether it holds.
fn if_generic(catalog: &Catalog<'_>, bound: &TokenStream) -> Vec<TokenStream> {
    Vec::from_iter(catalog.has_parameters().then(|| quote!(Self: #bound)))
}

fn serialize(catalog: &Catalog<'_>) -> TokenStream {
    let bounds = if_generic(catalog, &quote!(__rt::ApiErrorCatalog));
    let header = impl_header(catalog, &quote!(__rt::Serialize), &bounds);
    quote! {
        #header {
            fn serialize<__S: __rt::Serializer>(
                &self,
                __serializer: __S,
            ) -> __rt::Result<__S::Ok, __S::Error> {
                __rt::serialize(self, __serializer)
            }
        }
    }
}

fn display_and_error(catalog: &Catalog<'_>) -> TokenStream {
    let bounds = if_generic(catalog, &quote!(__rt::ApiErrorCatalog));
    let display = impl_header(catalog, &quote!(__rt::fmt::Display), &bounds);
    let bounds = if_generic(catalog, &quote!(__rt::ApiErrorCatalog + __rt::fmt::Debug));
    // A union has been refused already, and need not hear that it lacks `Debug` too.
    let bounds = if catalog.shape == ItemKind::Union {
        vec![quote!(for<'__a> Self: __rt::fmt::Debug)]
    } else {
        bounds
    };
    let own_sources = own_generic_sources(catalog);
    let is_static = (!own_sources.is_empty()).then(|| quote!(Self: 'static));
    let bounds = Vec::from_iter(bounds.into_iter().chain(is_static));
    let error = impl_header(catalog, &quote!(__rt::Error), &bounds);
    quote! {
        #display {
            fn fmt(&self, __formatter: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {
                __rt::display(self, __formatter)
            }
        }

        #error {
            fn source(&self) -> __rt::Option<&(dyn __rt::Error + 'static)> {
                #(#own_sources)*
                __rt::ApiErrorCatalog::__source(self)?.error()
            }
        }
    }
}

/// Returns each source that points to the generic type itself. Only the impl of `Error` knows that
/// this is an `Error`. A type that borrows is left out, as it would then be one only for `'static`.
fn own_generic_sources(catalog: &Catalog<'_>) -> Vec<TokenStream> {
    let returned = |variant: &Variant<'_>| {
        let field = variant.own_source().filter(|field| catalog.is_own_generic_source(field))?;
        let (pattern, value) = (pattern(variant, [field]), binding(field));
        let held = types::argument_of("Option", field.ty).unwrap_or(field.ty);
        let pointee = types::pointees(held).pop();
        catalog.generics.lifetimes().next().is_none().then(|| {
            quote! {
                if let #pattern = self {
                    use __rt::IsNoOption as _;
                    if let __rt::Some(#value) = __rt::OptionProbe(#value).__present() {
                        let __source: &#pointee = #value;
                        return __rt::Some(__source);
                    }
                }
            }
        })
    };
    catalog.variants.iter().filter_map(returned).collect()
}

fn from(catalog: &Catalog<'_>, variant: &Variant<'_>, field: &Field<'_>) -> TokenStream {
    let (ty, path, member) = (field.ty, variant_path(variant), member(field));
    let header = impl_header(catalog, &quote!(__rt::From<#ty>), &[]);
    let body = match variant.fields.len() {
        1 => quote!(#path { #member: __source }),
        // Reported already; the impl keeps `?` from adding errors.
        _ => quote!(__rt::unreachable!()),
    };
    quote!(#header { fn from(__source: #ty) -> Self { #body } })
}

/// The runtime's features, not this crate's, decide what an adapter expands to. Its macro is
/// called as `name! { [parameters] [type] [predicates, each with its comma] }`.
fn adapters(catalog: &Catalog<'_>) -> TokenStream {
    let ident = catalog.ident;
    let (parameters, arguments, declared) = catalog.generics.split_for_impl();
    let mut impls = TokenStream::new();
    let attrs = &catalog.attrs;
    for (name, key) in
        [("impl_axum", attrs.axum), ("impl_actix", attrs.actix), ("impl_tonic", attrs.tonic)]
    {
        let Some(span) = key else { continue };
        let name = Ident::new(name, span);
        let declared = declared.into_iter().flat_map(|clause| &clause.predicates);
        let bound =
            catalog.has_parameters().then(|| quote!(#ident #arguments: __rt::ApiErrorCatalog,));
        let input = quote!([#parameters] [#ident #arguments] [#(#declared,)* #bound]);
        impls.extend(quote_spanned!(span=> __rt::#name! { #input }));
    }
    impls
}
