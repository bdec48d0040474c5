//! The struct, and its declaration as constant data.

use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::encoder;
use super::model::{Envelope, Member, Value};
use crate::{text, tokens};

pub fn envelope(runtime: &TokenStream, envelope: &Envelope) -> TokenStream {
    let Envelope { attrs, visibility, ident, content_type, root, .. } = envelope;
    let name = tokens::name_of(ident);
    let has_docs = attrs.iter().any(|attr| attr.path().is_ident("doc"));
    let docs = (!has_docs).then(|| quote!(#[doc = "The JSON shape of an API's errors."]));
    let conditions = attrs.iter().filter(|attr| attr.path().is_ident("cfg"));
    let (root, steps, places) = (value(root), encoder::steps(root), places(envelope));
    quote! {
        #docs
        #(#attrs)*
        #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
        #visibility struct #ident;

        #(#conditions)*
        const _: () = {
            use #runtime::__private as __rt;
            #[automatically_derived]
            impl __rt::Envelope for #ident {
                const DECLARATION: &'static __rt::Declaration = &__rt::Declaration::__new(
                    #name,
                    #content_type,
                    #root,
                    #places,
                    || const { __rt::HeaderValue::from_static(#content_type) },
                    |__writer| { #steps },
                );
                const __IMPLEMENTED_BY_MACRO: () = ();
            }
        };
    }
}

fn places(envelope: &Envelope) -> TokenStream {
    // The part that was left out may have been the place; catalogs are given the benefit of doubt.
    let has_issues = envelope.is_incomplete || envelope.root.places_issues();
    let mut has_details = envelope.is_incomplete;
    let (mut always, mut with_issues) = (Vec::new(), Vec::new());
    envelope.root.visit_objects(&mut |members| {
        if members.iter().any(|member| matches!(member, Member::Details(_))) {
            has_details = true;
            for member in members {
                let is_keyed = matches!(member, Member::Keyed { .. });
                let keys = if is_keyed { &mut always } else { &mut with_issues };
                keys.extend(member.keys().into_iter().map(|key| &key.text));
            }
        }
    });
    let digest = text::hash(&format!("{:?}", (has_details, has_issues, &always, &with_issues)));
    quote! {
        __rt::Places {
            digest: #digest,
            has_details: #has_details,
            has_issues: #has_issues,
            named_details: &[],
            beside_details: &[#(#always),*],
            beside_details_with_issues: &[#(#with_issues),*],
        }
    }
}

fn value(declared: &Value) -> TokenStream {
    let variant = |slot: &str| format_ident!("{}", slot.to_upper_camel_case());
    let value = match declared {
        Value::Null => quote!(Null),
        Value::Bool(constant) => quote!(Bool(#constant)),
        Value::Number(constant) => quote!(Number(#constant)),
        Value::String(constant) => quote!(String(#constant)),
        Value::Tag(name) => quote!(Tag(#name)),
        Value::Object(list) => members(&quote!(Object), list),
        Value::Issues(list) => members(&quote!(Issues), list),
        Value::Array(items) => {
            let items = items.iter().map(value);
            quote!(Array(&[#(#items),*]))
        }
        Value::Slot(slot) => {
            let slot = variant(slot);
            quote!(Slot(__rt::Slot::#slot))
        }
        Value::IssueSlot(slot) => {
            let slot = variant(slot);
            quote!(IssueSlot(__rt::IssueSlot::#slot))
        }
    };
    quote!(__rt::Value::#value)
}

/// `Variant(&[members])`.
fn members(variant: &TokenStream, list: &[Member]) -> TokenStream {
    let list = list.iter().map(|member| match member {
        Member::Keyed { key, is_optional, value: declared } => {
            let variant = if *is_optional { quote!(Optional) } else { quote!(Required) };
            let (key, value) = (&key.text, value(declared));
            quote!(#variant(#key, #value))
        }
        Member::Details(_) => quote!(Details),
        Member::FirstIssue(list) => members(&quote!(FirstIssue), list),
        Member::ByField { pathless_key, lists_all, .. } => {
            let variant = if *lists_all { quote!(MessagesByField) } else { quote!(MessageByField) };
            let key = &pathless_key.text;
            quote!(#variant(#key))
        }
    });
    quote!(#variant(&[#(__rt::Member::#list),*]))
}
