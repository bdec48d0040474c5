//! Typed decoding, for a type with the `decode` key.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::data::{self, Nested};
use super::syntax::{binding, impl_header, member, variant_path};
use crate::catalog::decodable::{self, Origin};
use crate::catalog::model::{Catalog, Entry, Field, Variant};
use crate::catalog::types;

pub fn items(catalog: &Catalog<'_>) -> TokenStream {
    let Some(key) = catalog.attrs.decode else { return TokenStream::new() };
    let header = impl_header(catalog, &quote!(__rt::Decode), &bounds(catalog));
    let arms = catalog.entries().filter_map(|(variant, entry)| arm(variant, entry));
    let nested = data::nested(catalog);
    let attempts = nested.iter().filter_map(attempt);
    let check = const_check(catalog, key);
    quote! {
        #check
        #header {
            fn __decode(__received: &__rt::Received, __failed: &mut __rt::FailedTypes) -> __rt::Option<Self> {
                match __rt::entry_position(__received, &__ENTRIES) {
                    #(#arms)*
                    _ => {
                        #(#attempts)*
                        __rt::None
                    }
                }
            }
        }
    }
}

/// Returns `None` for a variant that the checks have refused.
fn arm(variant: &Variant<'_>, entry: &Entry<'_>) -> Option<TokenStream> {
    let fields = variant.fields.iter().map(|field| {
        let (member, value) = (member(field), value(variant, field)?);
        Some(quote!(#member: #value?,))
    });
    let fields: TokenStream = fields.collect::<Option<_>>()?;
    let (index, path) = (Literal::usize_unsuffixed(entry.index), variant_path(variant));
    Some(quote!(__rt::Some(#index) => __rt::Some(#path { #fields }),))
}

/// Several variants may hold one kind. The first whose other fields are in the response is taken.
fn attempt(&Nested { variant, field: kind, .. }: &Nested<'_>) -> Option<TokenStream> {
    let (pointers, ty) = types::shared_catalog(kind.ty);
    let wrap = |inner, pointer| quote!(<#pointer>::new(#inner));
    let (path, kind, held) =
        (variant_path(variant), member(kind), pointers.iter().rev().fold(quote!(__kind), wrap));
    let others: Vec<_> = decodable::filled(variant).collect();
    let values = others.iter().map(|field| value(variant, field)).collect::<Option<Vec<_>>>()?;
    let members = others.iter().map(|field| member(field));
    let bindings: Vec<_> = others.iter().map(|field| binding(field)).collect();
    Some(quote! {
        if let (__rt::Some(__kind), #(__rt::Some(#bindings),)*) =
            (__rt::decode_nested::<#ty>(__received, __failed), #(#values,)*)
        {
            return __rt::Some(#path { #kind: #held, #(#members: #bindings,)* });
        }
    })
}

/// An `Option` of the field's value. The type is spelt out, so a missing trait is reported on it.
fn value(variant: &Variant<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let ty = field.ty;
    Some(match decodable::origin(variant, field).ok()? {
        Origin::Detail(key) => quote!(__rt::decode_detail::<#ty>(__received, #key)),
        Origin::Issues => quote!(__rt::decode_issues::<#ty>(__received)),
        Origin::RetryAfter => quote!(__rt::decode_retry_after::<#ty>(__received)),
        Origin::Status => {
            quote!({ use __rt::IsNoStatus as _; <__rt::StatusProbe<#ty>>::__decode(__received) })
        }
        Origin::Message => quote!(__rt::decode_message::<#ty, _>(__received)),
        Origin::Header(name) => {
            let constants = variant.entry().into_iter().flat_map(|entry| &entry.attrs.headers);
            let fields = variant.values().into_iter().take_while(|it| !std::ptr::eq(*it, field));
            let names = constants
                .map(|(name, _)| name)
                .chain(fields.filter_map(|field| Some(&field.header.as_ref()?.value)));
            let earlier = names.filter(|other| other.eq_ignore_ascii_case(name)).count();
            match variant.nested() {
                Some(_) => quote!(__rt::decode_added_header::<#ty, _>(__received, #name, #earlier)),
                None => quote!(__rt::decode_header::<#ty, _>(__received, #name, #earlier)),
            }
        }
        Origin::Nowhere => quote!(__rt::decode_private::<#ty>()),
        Origin::AbsentSource => quote!(__rt::decode_source::<#ty>()),
    })
}

fn bounds(catalog: &Catalog<'_>) -> Vec<TokenStream> {
    if !catalog.has_parameters() {
        return Vec::new();
    }
    let nested = catalog.variants.iter().filter_map(Variant::nested);
    let mut needs: Vec<_> =
        nested.map(|kind| (kind.catalog_type(), quote!(__rt::Decode))).collect();
    for variant in &catalog.variants {
        needs.extend(decodable::filled(variant).filter_map(|field| {
            let present = types::argument_of("Option", field.ty).unwrap_or(field.ty);
            match decodable::origin(variant, field).ok()? {
                Origin::Detail(_) => Some((field.ty, quote!(__rt::DeserializeOwned))),
                Origin::Issues => Some((field.ty, quote!(__rt::FromIssues))),
                Origin::RetryAfter => Some((field.ty, quote!(__rt::FromRetryAfter))),
                Origin::Status => Some((field.ty, quote!(__rt::FromStatus))),
                Origin::Header(_) | Origin::Message => Some((present, quote!(__rt::FromStr))),
                Origin::Nowhere | Origin::AbsentSource => None,
            }
        }));
    }
    needs.retain(|(ty, _)| catalog.is_generic(ty) && !catalog.is_recursive(ty));
    let needs = needs.into_iter().map(|(ty, bound)| quote!(#ty: #bound));
    needs.chain([quote!(Self: __rt::ApiErrorCatalog)]).collect()
}

fn const_check(catalog: &Catalog<'_>, key: Span) -> Option<TokenStream> {
    let whole = data::freestanding_value(catalog)?;
    let whole = quote!(&#whole);
    let call = quote_spanned!(key=> __rt::check_decodable(#whole));
    Some(quote!(const _: () = #call;))
}
