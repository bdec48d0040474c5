//! The bounds of a generic type's impl. They are on the types of the fields that need them, and
//! never on the parameters.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::syntax::word;
use crate::catalog::message::Message;
use crate::catalog::model::{Catalog, ItemKind, Variant};
use crate::catalog::other_derives::OtherDerive;
use crate::catalog::types;

pub fn inferred(catalog: &Catalog<'_>) -> Vec<TokenStream> {
    if !catalog.has_parameters() {
        return Vec::new();
    }
    let needs = catalog.variants.iter().flat_map(|variant| needs(catalog, variant));
    // A bound on the enum itself would need itself to hold.
    let needs = needs.filter(|(ty, _)| catalog.is_generic(ty) && !catalog.is_recursive(ty));
    let mut seen = HashSet::new();
    let mut bounds: Vec<_> = needs.map(|(ty, bound)| quote!(#ty: #bound)).collect();
    bounds.retain(|bound| seen.insert(bound.to_string()));
    match catalog.other_derive {
        // Without it, the log of a server error would lose the source chain.
        Some(OtherDerive::Thiserror) => bounds.push(quote!(Self: __rt::Error)),
        // snafu bounds its impls as the type is declared, so they hold wherever the type does.
        Some(OtherDerive::Snafu) | None if catalog.has_own_display => {
            bounds.push(quote!(Self: __rt::fmt::Display))
        }
        Some(OtherDerive::Snafu) | None => {}
    }
    bounds
}

/// Bounds go on the `T` of `&'a T`, since two that differ only in a lifetime are ambiguous.
fn needs<'a>(catalog: &Catalog<'_>, variant: &Variant<'a>) -> Vec<(&'a Type, TokenStream)> {
    let kind = variant.nested().map(|kind| (kind.catalog_type(), quote!(__rt::ApiErrorCatalog)));
    let mut needs = Vec::from_iter(kind);
    let template = variant.message().and_then(Message::template);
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
        if field.status.is_some() {
            needs.push((field.ty, quote!(__rt::StatusField)));
        }
        if field.header.is_some() || field.message.is_some() {
            needs.push((types::referent(present), quote!(__rt::fmt::Display)));
        }
    }
    if let Some(field) = variant.own_source() {
        let present = types::argument_of("Option", field.ty).unwrap_or(field.ty);
        // An enum's parameter is an `Error` however it is declared, as released programs rely on.
        let is_text = types::is_named("Report", present)
            || catalog.shape == ItemKind::Struct && catalog.is_declared_as_text(present);
        needs.push((
            present,
            if is_text { quote!(__rt::fmt::Display) } else { quote!(__rt::Error + 'static) },
        ));
    }
    needs
}
