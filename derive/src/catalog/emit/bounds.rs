//! The bounds of a generic enum's impl. They are on the types of the fields that need them, and
//! never on the parameters.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::syntax::word;
use crate::catalog::model::{Catalog, Variant};
use crate::catalog::types;

pub fn inferred(catalog: &Catalog<'_>) -> Vec<TokenStream> {
    if !catalog.has_parameters() {
        return Vec::new();
    }
    let needs = catalog.variants.iter().flat_map(needs);
    // A bound on the enum itself would need itself to hold.
    let needs = needs.filter(|(ty, _)| catalog.is_generic(ty) && !catalog.is_recursive(ty));
    let mut seen = HashSet::new();
    let mut bounds: Vec<_> = needs.map(|(ty, bound)| quote!(#ty: #bound)).collect();
    bounds.retain(|bound| seen.insert(bound.to_string()));
    if catalog.uses_thiserror {
        // Without it, the log of a server error would lose thiserror's source chain.
        bounds.push(quote!(Self: __rt::Error));
    }
    bounds
}

/// Bounds go on the `T` of `&'a T`, since two that differ only in a lifetime are ambiguous.
fn needs<'a>(variant: &Variant<'a>) -> Vec<(&'a Type, TokenStream)> {
    if let Some(field) = variant.nested() {
        return vec![(field.ty, quote!(__rt::ApiErrorCatalog))];
    }
    let mut needs = Vec::new();
    let template = variant.entry().and_then(|entry| entry.template());
    for placeholder in template.iter().flat_map(|template| &template.value.placeholders) {
        let ty = variant.fields[placeholder.field].ty;
        let format_trait = word(placeholder.spec.format_trait);
        let ty = if format_trait == "Pointer" { ty } else { types::referent(ty) };
        needs.push((ty, quote!(__rt::fmt::#format_trait)));
    }
    for field in &variant.fields {
        let present = types::argument_of("Option", field.ty).unwrap_or(field.ty);
        if field.detail.is_some() {
            needs.push((types::referent(field.ty), quote!(__rt::Serialize)));
        }
        if field.issues.is_some() {
            needs.push((field.ty, quote!(__rt::IssuesField)));
        }
        if field.retry_after.is_some() {
            needs.push((field.ty, quote!(__rt::RetryAfterField)));
        }
        if field.header.is_some() {
            needs.push((types::referent(present), quote!(__rt::fmt::Display)));
        }
        if field.source.is_some() {
            needs.push((present, quote!(__rt::Error + 'static)));
        }
    }
    needs
}
