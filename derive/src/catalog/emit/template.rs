//! The code that writes a message with placeholders.

use proc_macro2::TokenStream;
use quote::quote;

use super::syntax::{binding, pattern, word};
use crate::catalog::model::{Field, Variant};
use crate::catalog::template::{Placeholder, Template};

pub fn arm(variant: &Variant<'_>, template: &Template) -> TokenStream {
    let is_used = |field: &&Field<'_>| {
        template.placeholders.iter().any(|Placeholder { field: shown, spec, .. }| {
            *shown == field.index || spec.counts.iter().any(|&(_, count)| count == field.index)
        })
    };
    let pattern = pattern(variant, variant.fields.iter().filter(is_used));
    let steps = template.placeholders.iter().map(|shown| placeholder(variant, template, shown));
    let tail = Some(&template.tail).filter(|tail| !tail.is_empty()).into_iter();
    quote!(#pattern => { #(#steps)* #(__rt::text(__out, #tail);)* })
}

fn placeholder(
    variant: &Variant<'_>,
    template: &Template,
    placeholder: &Placeholder,
) -> TokenStream {
    let Placeholder { before, field, spec } = placeholder;
    let value = binding(&variant.fields[*field]);
    // A field is written in one way throughout, so that a missing `Display` is one error.
    let mut uses = template.placeholders.iter().filter(|other| other.field == *field);
    if uses.all(|other| other.spec.text.is_empty()) {
        let method = proc_macro2::Ident::new("__put", value.span());
        return quote!(__rt::Put(#value).#method(__out, #before););
    }
    let value = match spec.format_trait {
        "Display" => quote!(__rt::shown(#value)),
        "Debug" => quote!(__rt::debugged(#value)),
        _ => quote::quote_spanned!(value.span()=> *#value),
    };
    let format = format!("{{:{}}}", spec.text);
    let counts = spec.counts.iter().map(|&(role, field)| {
        let (role, count) = (word(role), binding(&variant.fields[field]));
        quote!(#role = __rt::count(#count))
    });
    quote!(__rt::put_formatted(__out, #before, __rt::format_args!(#format, #value, #(#counts),*));)
}
