//! Typed decoding, for an enum with the `decode` key.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::data;
use super::syntax::{impl_header, member, variant_path};
use crate::catalog::decodable::{self, Origin};
use crate::catalog::model::{Catalog, Entry, Field, Variant};
use crate::catalog::types;

pub fn items(catalog: &Catalog<'_>) -> TokenStream {
    let Some(key) = catalog.attrs.decode else { return TokenStream::new() };
    let header = impl_header(catalog, &quote!(__rt::Decode), &bounds(catalog));
    let arms = catalog.entries().filter_map(|(variant, entry)| arm(variant, entry));
    let nested = catalog.variants.iter().filter_map(|variant| {
        let field = variant.nested().filter(|field| !catalog.is_boxed_self(field.ty))?;
        let (path, member, ty) = (variant_path(variant), member(field), field.ty);
        Some(quote! {
            if let __rt::Some(__nested) = <#ty as __rt::Decode>::__decode(__received) {
                return __rt::Some(#path { #member: __nested });
            }
        })
    });
    let check = const_check(catalog, key);
    quote! {
        #check
        #header {
            fn __decode(__received: &__rt::Received) -> __rt::Option<Self> {
                match __rt::entry_position(__received, &__ENTRIES) {
                    #(#arms)*
                    _ => {
                        #(#nested)*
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
        let (member, value) = (member(field), value(variant, entry, field)?);
        Some(quote!(#member: #value?,))
    });
    let fields: TokenStream = fields.collect::<Option<_>>()?;
    let (index, path) = (Literal::usize_unsuffixed(entry.index), variant_path(variant));
    Some(quote!(__rt::Some(#index) => __rt::Some(#path { #fields }),))
}

/// An `Option` of the field's value. The type is spelt out, so a missing trait is reported on it.
fn value(variant: &Variant<'_>, entry: &Entry<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let ty = field.ty;
    Some(match decodable::origin(entry, field).ok()? {
        Origin::Detail(key) => quote!(__rt::decode_detail::<#ty>(__received, #key)),
        Origin::Issues => quote!(__rt::decode_issues::<#ty>(__received)),
        Origin::RetryAfter => quote!(__rt::decode_retry_after::<#ty>(__received)),
        Origin::Header(name) => {
            let constants = entry.attrs.headers.iter().map(|(name, _)| name);
            let fields = variant.fields[..field.index].iter();
            let names =
                constants.chain(fields.filter_map(|field| Some(&field.header.as_ref()?.value)));
            let earlier = names.filter(|other| other.eq_ignore_ascii_case(name)).count();
            quote!(__rt::decode_header::<#ty, _>(__received, #name, #earlier))
        }
        Origin::Nowhere => quote!(__rt::decode_private::<#ty>()),
    })
}

fn bounds(catalog: &Catalog<'_>) -> Vec<TokenStream> {
    if !catalog.has_parameters() {
        return Vec::new();
    }
    let nested = catalog.variants.iter().filter_map(Variant::nested);
    let mut needs: Vec<_> = nested.map(|field| (field.ty, quote!(__rt::Decode))).collect();
    for (variant, entry) in catalog.entries() {
        needs.extend(variant.fields.iter().filter_map(|field| {
            let present = types::argument_of("Option", field.ty).unwrap_or(field.ty);
            match decodable::origin(entry, field).ok()? {
                Origin::Detail(_) => Some((field.ty, quote!(__rt::DeserializeOwned))),
                Origin::Issues => Some((field.ty, quote!(__rt::FromIssues))),
                Origin::RetryAfter => Some((field.ty, quote!(__rt::FromRetryAfter))),
                Origin::Header(_) => Some((present, quote!(__rt::FromStr))),
                Origin::Nowhere => None,
            }
        }));
    }
    needs.retain(|(ty, _)| catalog.is_generic(ty) && !catalog.is_recursive(ty));
    let needs = needs.into_iter().map(|(ty, bound)| quote!(#ty: #bound));
    needs.chain([quote!(Self: __rt::ApiErrorCatalog)]).collect()
}

/// Covers the nested catalogs whose types do not depend on the enum's parameters.
fn const_check(catalog: &Catalog<'_>, key: Span) -> TokenStream {
    let nested = data::nested(catalog);
    let values =
        nested.iter().filter_map(|one| Some(one.value(&catalog.freestanding(one.field.ty)?)));
    let whole = quote!(&__OWN.__nested(&[#(#values),*]));
    let call = quote_spanned!(key=> __rt::check_decodable(#whole));
    quote!(const _: () = #call;)
}
