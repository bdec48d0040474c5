//! The struct, and its declaration as constant data.

use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::encoder;
use super::model::{Condition, Envelope, Member, Value};
use crate::{text, tokens};

pub fn envelope(runtime: &TokenStream, envelope: &Envelope) -> TokenStream {
    let Envelope { attrs, visibility, ident, head, root, .. } = envelope;
    let content_type = &head.content_type;
    let name = tokens::name_of(ident);
    let has_docs = attrs.iter().any(|attr| attr.path().is_ident("doc"));
    let docs = (!has_docs).then(|| quote!(#[doc = "The wire format of an API's errors."]));
    let conditions = attrs.iter().filter(|attr| attr.path().is_ident("cfg"));
    let (root, steps, places) = (value(root), encoder::steps(root), places(envelope));
    let settings = settings(envelope);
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
                ) #settings;
                const __IMPLEMENTED_BY_MACRO: () = ();
            }
        };
    }
}

/// The calls that set what most declarations lack.
fn settings(envelope: &Envelope) -> TokenStream {
    let head = &envelope.head;
    let headers = (!head.headers.is_empty()).then(|| {
        let names = head.headers.iter().map(|(name, _)| &name.text);
        let values = head.headers.iter().map(|(_, declared)| value(declared));
        quote!(.__headers(&[#((#names, #values)),*]))
    });
    let status_line = head.status_line.map(|status| quote!(.__status_line(#status)));
    let plain_text = envelope.is_plain_text().then(|| quote!(.__plain_text()));
    let request_path = envelope.uses_request_path().then(|| quote!(.__with_request_path()));
    quote!(#headers #status_line #plain_text #request_path)
}

fn places(envelope: &Envelope) -> TokenStream {
    // The part that was left out may have been the place; catalogs are given the benefit of doubt.
    let has_issues = envelope.is_incomplete || envelope.root.places_issues();
    let mut has_details = envelope.is_incomplete;
    let (mut always, mut with_issues) = (Vec::new(), Vec::new());
    for members in envelope.root.objects() {
        if members.iter().any(|member| matches!(member, Member::Details { .. })) {
            has_details = true;
            for member in members {
                let is_keyed = matches!(member, Member::Keyed { .. });
                let keys = if is_keyed { &mut always } else { &mut with_issues };
                keys.extend(member.keys().into_iter().map(|key| &key.text));
            }
        }
    }
    let named = envelope.root.named_details();
    let all = (has_details, has_issues, &named, &always, &with_issues);
    let digest = text::hash(&format!("{all:?}"));
    quote! {
        __rt::Places {
            digest: #digest,
            has_details: #has_details,
            has_issues: #has_issues,
            named_details: &[#(#named),*],
            beside_details: &[#(#always),*],
            beside_details_with_issues: &[#(#with_issues),*],
        }
    }
}

fn value(declared: &Value) -> TokenStream {
    let variant = variant(declared);
    quote!(__rt::Value::#variant)
}

/// The variant of the runtime's `Value`. Those for slots are also variants of its `Condition`.
fn variant(declared: &Value) -> TokenStream {
    let variant_of = |slot: &str| format_ident!("{}", slot.to_upper_camel_case());
    match declared {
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
        Value::Else(alternatives) => {
            let alternatives = alternatives.iter().map(value);
            quote!(Else(&[#(#alternatives),*]))
        }
        Value::If(element, condition) => {
            let condition = match condition {
                Condition::Present(slot) => variant(slot),
                Condition::Issues => quote!(Issues),
                Condition::Details => quote!(Details),
            };
            let element = value(element);
            quote!(If(&#element, __rt::Condition::#condition))
        }
        Value::Detail(key) => quote!(Detail(#key)),
        Value::PathSteps => quote!(PathSteps),
        Value::Slot(slot) => {
            let slot = variant_of(slot);
            quote!(Slot(__rt::Slot::#slot))
        }
        Value::IssueSlot(slot) => {
            let slot = variant_of(slot);
            quote!(IssueSlot(__rt::IssueSlot::#slot))
        }
    }
}

/// `Variant(&[members])`.
fn members(variant: &TokenStream, list: &[Member]) -> TokenStream {
    let list = list.iter().map(|member| match member {
        Member::Keyed { key, is_optional, value: declared } => {
            let variant = if *is_optional { quote!(Optional) } else { quote!(Required) };
            let (key, value) = (&key.text, value(declared));
            quote!(#variant(#key, #value))
        }
        Member::Details { as_text: false, .. } => quote!(Details),
        Member::Details { as_text: true, .. } => quote!(DetailsAsText),
        Member::FirstIssue(list) => members(&quote!(FirstIssue), list),
        Member::ByField { pathless_key, lists_all, .. } => {
            let variant = if *lists_all { quote!(MessagesByField) } else { quote!(MessageByField) };
            let key = &pathless_key.text;
            quote!(#variant(#key))
        }
    });
    quote!(#variant(&[#(__rt::Member::#list),*]))
}
