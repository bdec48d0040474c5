//! The enums that `sets` declares, and their conversions.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Meta, MetaList};

use super::syntax::{binding, member, respanned};
use crate::catalog::model::{Catalog, Set, Variant};

/// The enums themselves, which stand beside the catalog.
pub fn declarations(catalog: &Catalog<'_>) -> TokenStream {
    let declare = |set: &Set| {
        let (name, visibility) = (&set.name, &catalog.syntax.vis);
        let docs = format!(
            "Some errors of [`{0}`]. It answers as that does, by converting into it.",
            catalog.ident
        );
        let attrs = kept(&catalog.syntax.attrs, &["allow", "non_exhaustive"]);
        let variants = members(catalog, set).map(|variant| declaration(catalog, variant));
        quote!(#[doc = #docs] #attrs #visibility enum #name { #(#variants,)* })
    };
    catalog.sets.iter().map(declare).collect()
}

pub fn impls(catalog: &Catalog<'_>) -> TokenStream {
    let mut impls = whole_alias(catalog).unwrap_or_default();
    for set in &catalog.sets {
        let supersets = catalog.sets.iter().filter(|other| {
            other.name != set.name
                && set.members.iter().all(|member| other.members.contains(member))
        });
        for wider in [catalog.ident].into_iter().chain(supersets.map(|other| &other.name)) {
            impls.extend(widening(catalog, set, wider));
        }
        impls.extend([narrowing(catalog, set), debug(catalog, set), integrations(catalog, set)]);
        impls
            .extend(members(catalog, set).filter_map(|variant| from_source(catalog, set, variant)));
    }
    impls
}

/// Declares `__Whole`, by which the `TryFrom` impls name the enum. rustc takes an unknown type in a
/// `From` impl for any type, and would report a conflict with `TryFrom` before the real mistake. It
/// skips an impl whose header has the unknown type too, so the alias mentions each source.
fn whole_alias(catalog: &Catalog<'_>) -> Option<TokenStream> {
    catalog.sets.first()?;
    let whole = catalog.ident;
    let sources = catalog.variants.iter().filter_map(|variant| source_type(catalog, variant));
    Some(quote! {
        #[cfg(doc)]
        type __Whole = #whole;
        #[cfg(not(doc))]
        type __Whole = <#whole as __rt::Itself<(#(#sources,)*)>>::Type;
    })
}

/// The type from which `?` makes the variant.
fn source_type(catalog: &Catalog<'_>, variant: &Variant<'_>) -> Option<TokenStream> {
    variant.fields.iter().find_map(|field| {
        Some(catalog.without_self(field.from.map(|_| field.ty).or(field.converted.as_deref())?))
    })
}

fn members<'c, 'a>(
    catalog: &'c Catalog<'a>,
    set: &'c Set,
) -> impl Iterator<Item = &'c Variant<'a>> {
    set.members.iter().map(|&position| &catalog.variants[position])
}

/// An `expect` becomes an `allow`, as the set may lack what its lint fires on.
fn kept(attrs: &[Attribute], names: &[&str]) -> TokenStream {
    let keep = |attr: &Attribute| match &attr.meta {
        Meta::List(MetaList { path, tokens, .. }) if path.is_ident("expect") => {
            Some(quote!(#[allow(#tokens)]))
        }
        _ => names.iter().any(|name| attr.path().is_ident(name)).then(|| attr.to_token_stream()),
    };
    attrs.iter().filter_map(keep).collect()
}

fn declaration(catalog: &Catalog<'_>, variant: &Variant<'_>) -> TokenStream {
    const KEPT: &[&str] = &["doc", "deprecated", "allow", "non_exhaustive"];
    let (attrs, name) = (kept(variant.rust_attrs, KEPT), respanned(variant.ident));
    let fields = variant.fields.iter().map(|field| {
        let (attrs, ty) = (kept(field.rust_attrs, KEPT), catalog.without_self(field.ty));
        let name = field.ident.map(respanned).into_iter();
        quote!(#attrs #(#name:)* #ty)
    });
    match variant.syntax {
        syn::Fields::Named(_) => quote!(#attrs #name { #(#fields),* }),
        syn::Fields::Unnamed(_) => quote!(#attrs #name(#(#fields),*)),
        syn::Fields::Unit => quote!(#attrs #name),
    }
}

/// The variant of `owner` with all its fields bound, as a pattern or as a value.
fn whole_variant(owner: &Ident, variant: &Variant<'_>) -> TokenStream {
    let (owner, name) = (respanned(owner), respanned(variant.ident));
    let (members, bindings) =
        (variant.fields.iter().map(member), variant.fields.iter().map(binding));
    quote!(#owner::#name { #(#members: #bindings),* })
}

fn widening(catalog: &Catalog<'_>, set: &Set, wider: &Ident) -> TokenStream {
    let name = &set.name;
    let patterns = members(catalog, set).map(|variant| whole_variant(name, variant));
    let values = members(catalog, set).map(|variant| whole_variant(wider, variant));
    quote! {
        #[automatically_derived]
        impl __rt::From<#name> for #wider {
            fn from(__error: #name) -> Self {
                match __error { #(#patterns => #values,)* }
            }
        }
    }
}

fn narrowing(catalog: &Catalog<'_>, set: &Set) -> TokenStream {
    let (name, whole) = (&set.name, catalog.ident);
    let patterns = members(catalog, set).map(|variant| whole_variant(whole, variant));
    let values = members(catalog, set).map(|variant| whole_variant(name, variant));
    let others = (set.members.len() < catalog.variants.len())
        .then(|| quote!(__other => __rt::Result::Err(__other),));
    quote! {
        #[automatically_derived]
        impl __rt::TryFrom<__Whole> for #name {
            type Error = #whole;

            fn try_from(__error: #whole) -> __rt::Result<Self, #whole> {
                match __error { #(#patterns => __rt::Result::Ok(#values),)* #others }
            }
        }
    }
}

/// It goes through the enum's impl, which may fill further fields, such as a backtrace.
fn from_source(catalog: &Catalog<'_>, set: &Set, variant: &Variant<'_>) -> Option<TokenStream> {
    let (name, whole, source) = (&set.name, catalog.ident, source_type(catalog, variant)?);
    let (pattern, value) = (whole_variant(whole, variant), whole_variant(name, variant));
    let others = (catalog.variants.len() > 1).then(|| quote!(_ => __rt::unreachable!(),));
    Some(quote! {
        #[automatically_derived]
        impl __rt::From<#source> for #name {
            #[track_caller]
            fn from(__source: #source) -> Self {
                match <#whole as __rt::From<#source>>::from(__source) { #pattern => #value, #others }
            }
        }
    })
}

/// As `derive(Debug)` writes it, but a field need not be `Debug`, as the enum's may be hand-written.
fn debug(catalog: &Catalog<'_>, set: &Set) -> TokenStream {
    let name = &set.name;
    let arms = members(catalog, set).map(|variant| {
        let (pattern, label) = (whole_variant(name, variant), &variant.name);
        let fields = variant.fields.iter().map(|field| {
            let (label, value) = (field.ident.map(|_| &field.name).into_iter(), binding(field));
            quote!(.field(#(#label,)* __rt::DebugProbe(#value).__debug()))
        });
        match variant.syntax {
            syn::Fields::Named(_) => {
                quote!(#pattern => __formatter.debug_struct(#label) #(#fields)* .finish(),)
            }
            _ => quote!(#pattern => __formatter.debug_tuple(#label) #(#fields)* .finish(),),
        }
    });
    let value = if set.members.is_empty() { quote!(*self) } else { quote!(self) };
    quote! {
        #[automatically_derived]
        impl __rt::fmt::Debug for #name {
            fn fmt(&self, __formatter: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {
                use __rt::IsNoDebug as _;
                match #value { #(#arms)* }
            }
        }
    }
}

/// The runtime's features decide what these expand to.
fn integrations(catalog: &Catalog<'_>, set: &Set) -> TokenStream {
    let (name, whole) = (&set.name, catalog.ident);
    let variants = members(catalog, set).map(|variant| &variant.name);
    let axum = catalog.attrs.axum.map(|_| quote!(__rt::impl_axum_for_set! { #name #whole }));
    let actix = catalog.attrs.actix.map(|_| quote!(__rt::impl_actix_for_set! { #name #whole }));
    let tonic = catalog.attrs.tonic.map(|_| quote!(__rt::impl_tonic_for_set! { #name #whole }));
    quote!(#axum #actix #tonic __rt::impl_subset_for_set! { #name #whole #(#variants)* })
}
