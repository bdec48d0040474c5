//! The checks that need the envelope, a nested catalog or a type, which only the compiler can see.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::{data, entry};
use crate::catalog::attr::Example;
use crate::catalog::model::{Catalog, Variant};

pub fn items(catalog: &Catalog<'_>) -> TokenStream {
    let mut items = nested_catalogs(catalog);
    for (variant, entry) in catalog.entries() {
        // With an envelope's key unread, its places are not known.
        let envelope = match entry::envelope(entry) {
            Some(own) => own,
            None if entry.attrs.written.has("envelope") || !knows_envelope(catalog) => continue,
            None if variant.fields.is_empty() => continue,
            None => quote!(__ENVELOPE),
        };
        push_places(&mut items, variant, &envelope);
    }
    for variant in &catalog.variants {
        push_examples(&mut items, catalog, variant);
    }
    items
}

fn knows_envelope(catalog: &Catalog<'_>) -> bool {
    catalog.attrs.envelope.is_some() || !catalog.attrs.written.has("envelope")
}

fn push_places(items: &mut TokenStream, variant: &Variant<'_>, envelope: &TokenStream) {
    let (name, has_issues) = (&variant.name, variant.has_value(|field| field.issues.is_some()));
    for field in variant.values() {
        if let Some(key) = &field.detail {
            let text = &key.value;
            let call =
                quote_spanned!(key.span=> __rt::check_detail(#envelope, #name, #text, #has_issues));
            items.extend(quote!(const _: () = #call;));
        }
        if let Some(span) = field.issues {
            let call = quote_spanned!(span=> __rt::check_issues(#envelope, #name));
            items.extend(quote!(const _: () = #call;));
        }
    }
}

/// Covers the nested catalogs whose types do not depend on the type's parameters. The others are
/// checked in `CATALOG`, once those are known. It declares `__WHOLE`, the catalog with these.
fn nested_catalogs(catalog: &Catalog<'_>) -> TokenStream {
    let mut nested = data::nested(catalog);
    nested.retain(|nested| nested.freestanding(catalog).is_some());
    if nested.is_empty() {
        return TokenStream::new();
    }
    let whole = data::freestanding_value(catalog).map(|value| data::in_static(&value));
    let count = Literal::usize_unsuffixed(nested.len());
    let mut reports = Vec::new();
    for (route, nested) in nested.iter().enumerate() {
        reports
            .push(quote_spanned!(nested.field.span()=> __rt::Findings::report(__FINDINGS, #route)));
        for field in nested.variant.values().into_iter().filter(|_| knows_envelope(catalog)) {
            reports.extend(field.detail.as_ref().map(|key| {
                let text = &key.value;
                quote_spanned!(key.span=> __rt::check_added_detail(__WHOLE, #route, #text))
            }));
            reports.extend(
                field
                    .issues
                    .map(|span| quote_spanned!(span=> __rt::check_added_issues(__WHOLE, #route))),
            );
        }
    }
    quote! {
        const __WHOLE: &__rt::Catalog = #whole;
        const __FINDINGS: &__rt::Findings<#count> = &__rt::check_nested(__WHOLE);
        #(const _: () = #reports;)*
    }
}

fn push_examples(items: &mut TokenStream, catalog: &Catalog<'_>, variant: &Variant<'_>) {
    for field in variant.values() {
        let Some(example) = &field.example else { continue };
        let (name, shape) = (&field.name, shape(&example.value));
        let declared = entry::detail(catalog, "", field);
        let call = quote_spanned!(example.span=> __rt::check_example(#name, #declared, #shape));
        items.extend(quote!(const _: () = #call;));
    }
}

fn shape(example: &Example) -> TokenStream {
    let case = match example {
        Example::Null => quote!(Null),
        Example::Boolean(_) => quote!(Boolean),
        Example::Integer(_) => quote!(Integer),
        Example::Number(_) => quote!(Number),
        Example::String(_) => quote!(String),
        Example::List(items) => {
            let items = items.iter().map(shape);
            quote!(List(&[#(#items),*]))
        }
        Example::Object(members) => {
            let values = members.iter().map(|(_, value)| shape(value));
            quote!(Object(&[#(#values),*]))
        }
    };
    quote!(__rt::ExampleShape::#case)
}
