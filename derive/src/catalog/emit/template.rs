//! The code that writes a message with placeholders.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::syntax::{binding, pattern, word};
use crate::catalog::model::{Catalog, Field, Variant};
use crate::catalog::template::{Placeholder, Template};
use crate::catalog::types;

/// A function for each run of placeholder types that several messages have. The compiler then picks
/// the way to write each type once, which is much of its work on a large enum.
#[derive(Default)]
pub struct SharedWriters {
    pub functions: TokenStream,
    /// By the index of an entry.
    names: HashMap<usize, Ident>,
}

impl SharedWriters {
    pub fn of(catalog: &Catalog<'_>) -> Self {
        const FEWEST_USERS: usize = 8;
        let mut this = Self::default();
        if catalog.variants.len() < FEWEST_USERS || !catalog.generics.params.is_empty() {
            return this;
        }
        let (mut groups, mut positions) = (Vec::new(), HashMap::new());
        for (variant, entry) in catalog.entries() {
            let Some(fields) =
                entry.message.template().and_then(|it| plain_fields(variant, &it.value))
            else {
                continue;
            };
            let Some(names) =
                fields.iter().map(|field| types::bare_name(field.ty)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let position = *positions.entry(names).or_insert_with(|| {
                groups.push((fields, Vec::new()));
                groups.len() - 1
            });
            groups[position].1.push(entry.index);
        }
        for (number, (fields, users)) in groups.into_iter().enumerate() {
            if users.len() >= FEWEST_USERS {
                let name = format_ident!("__write{number}");
                this.functions.extend(writer(&name, &fields));
                this.names.extend(users.into_iter().map(|index| (index, name.clone())));
            }
        }
        this
    }

    pub fn arm(&self, variant: &Variant<'_>, template: &Template) -> TokenStream {
        let shared = variant.entry().and_then(|entry| self.names.get(&entry.index));
        let Some(name) = shared else { return arm(variant, template) };
        let fields = || template.placeholders.iter().map(|shown| &variant.fields[shown.field]);
        let (pattern, values) = (pattern(variant, fields()), fields().map(binding));
        let (texts, tail) =
            (template.placeholders.iter().map(|shown| &shown.before), &template.tail);
        quote!(#pattern => #name(__out, #(#texts, #values,)* #tail),)
    }
}

/// The fields that a message shows, if it shows each once and without a format spec.
fn plain_fields<'v, 'a>(
    variant: &'v Variant<'a>,
    template: &Template,
) -> Option<Vec<&'v Field<'a>>> {
    let mut fields: Vec<&Field<'_>> = Vec::new();
    for Placeholder { field, spec, .. } in &template.placeholders {
        if !spec.text.is_empty() || fields.iter().any(|earlier| earlier.index == *field) {
            return None;
        }
        fields.push(&variant.fields[*field]);
    }
    Some(fields)
}

fn writer(name: &Ident, fields: &[&Field<'_>]) -> TokenStream {
    let texts: Vec<_> =
        (0..fields.len()).map(|position| format_ident!("__before{position}")).collect();
    let (values, types) =
        (fields.iter().map(|field| binding(field)), fields.iter().map(|field| field.ty));
    let steps = fields.iter().zip(&texts).map(|(field, before)| put(field, before));
    quote! {
        #[inline]
        fn #name(__out: &mut __rt::MessageWriter, #(#texts: &__rt::str, #values: &#types,)* __tail: &__rt::str) {
            #(#steps)*
            __rt::text(__out, __tail);
        }
    }
}

fn put(field: &Field<'_>, before: &dyn ToTokens) -> TokenStream {
    let (value, method) = (binding(field), Ident::new("__put", field.span()));
    quote!(__rt::Put(#value).#method(__out, #before);)
}

fn arm(variant: &Variant<'_>, template: &Template) -> TokenStream {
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
        return put(&variant.fields[*field], before);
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
