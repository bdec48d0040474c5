//! The hidden methods of `ApiErrorCatalog`: a thin `match` each.

use std::collections::HashSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data;
use super::syntax::{binding, pattern, variant_path, word};
use crate::catalog::model::{Catalog, Field, Kind, Variant};
use crate::catalog::template::{Placeholder, Template};
use crate::catalog::types;

pub fn all(catalog: &Catalog<'_>) -> TokenStream {
    [entry, message, fields, source, user_error].iter().map(|method| method(catalog)).collect()
}

/// The arm of a `transparent` variant, which calls the same method on its field.
fn delegation(variant: &Variant<'_>, method: &str, argument: Option<&str>) -> Option<TokenStream> {
    let field = variant.nested()?;
    let (pattern, ty, binding) = (pattern(variant, [field]), field.ty, binding(field));
    let (method, argument) = (word(method), argument.map(word));
    Some(quote!(#pattern => <#ty as __rt::ApiErrorCatalog>::#method(#binding, #argument),))
}

/// A `match` over the variants that have an `arm`, or `None` if none has.
fn dispatch(
    catalog: &Catalog<'_>,
    arm: impl Fn(&Variant<'_>) -> Option<TokenStream>,
    otherwise: &TokenStream,
) -> Option<TokenStream> {
    let arms: Vec<_> = catalog.variants.iter().filter_map(arm).collect();
    let otherwise = (arms.len() < catalog.variants.len()).then(|| quote!(_ => #otherwise,));
    (!arms.is_empty()).then(|| quote!(match self { #(#arms)* #otherwise }))
}

/// As [`dispatch`], for arms without a value. The borrow checker's time grows with the square of a
/// body's size, so a large enum gets several matches, each in a closure of its own.
fn perform(
    catalog: &Catalog<'_>,
    arm: impl Fn(&Variant<'_>) -> Option<TokenStream>,
) -> Option<TokenStream> {
    const VARIANTS_PER_BODY: usize = 500;
    if catalog.variants.len() <= VARIANTS_PER_BODY {
        return dispatch(catalog, arm, &quote!({}));
    }
    let arms: Vec<_> = catalog.variants.iter().filter_map(arm).collect();
    let bodies = arms.chunks(VARIANTS_PER_BODY / 2);
    let calls = bodies.map(|arms| quote!(__rt::call(|| match self { #(#arms)* _ => {} });));
    (!arms.is_empty()).then(|| calls.collect())
}

fn entry(catalog: &Catalog<'_>) -> TokenStream {
    let own = catalog.entries().map(|(variant, entry)| (variant, entry.index));
    let indexed = own.chain(data::aliases(catalog)).map(|(variant, index)| {
        let (path, index) = (variant_path(variant), Literal::usize_unsuffixed(index));
        quote!(#path { .. } => #index,)
    });
    let nested = catalog.variants.iter().filter_map(|variant| {
        let field = variant.nested()?;
        let (pattern, ty, binding) = (pattern(variant, [field]), field.ty, binding(field));
        Some(quote!(#pattern => return <#ty as __rt::ApiErrorCatalog>::__entry(#binding),))
    });

    let is_mistaken = |variant: &Variant<'_>| matches!(variant.kind, Kind::Mistaken);
    let body = if !catalog.is_enum || catalog.variants.iter().any(is_mistaken) {
        quote!(__rt::unreachable!())
    } else if catalog.entries().next().is_some() {
        quote!(&__ENTRIES[match self { #(#indexed)* #(#nested)* }])
    } else {
        let delegation = |variant: &Variant<'_>| delegation(variant, "__entry", None);
        dispatch(catalog, delegation, &quote!()).unwrap_or_else(|| quote!(match *self {}))
    };
    let uses = implicit_uses(catalog);
    quote!(fn __entry(&self) -> &'static __rt::Entry { #uses #body })
}

/// A `fallback`, or the target of a `same_as`, is sent although no code builds it. Building it
/// here keeps rustc from calling it dead.
fn implicit_uses(catalog: &Catalog<'_>) -> TokenStream {
    let targets: HashSet<_> = data::aliases(catalog).map(|(_, index)| index).collect();
    let sent = catalog.entries().filter(|(variant, entry)| {
        variant.fields.is_empty()
            && (entry.attrs.fallback.is_some() || targets.contains(&entry.index))
    });
    let paths = sent.map(|(variant, _)| variant_path(variant));
    quote!(#(let _ = || #paths {};)*)
}

fn message(catalog: &Catalog<'_>) -> TokenStream {
    let arm = |variant: &Variant<'_>| match variant.entry() {
        Some(entry) => Some(message_arm(variant, &entry.template()?.value)),
        None => delegation(variant, "__message", Some("__out")),
    };
    let Some(body) = perform(catalog, arm) else { return TokenStream::new() };
    quote! {
        fn __message(&self, __out: &mut __rt::MessageWriter) {
            use __rt::PutAny as _;
            #body
        }
    }
}

fn message_arm(variant: &Variant<'_>, template: &Template) -> TokenStream {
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

fn fields(catalog: &Catalog<'_>) -> TokenStream {
    let arm = |variant: &Variant<'_>| {
        if variant.entry().is_none() {
            return delegation(variant, "__fields", Some("__visit"));
        }
        let marked: Vec<_> =
            variant.fields.iter().filter(|field| field.public_key().is_some()).collect();
        let visits = marked.iter().flat_map(|field| {
            let roles = [
                ("detail", field.detail.is_some()),
                ("issues", field.issues.is_some()),
                ("retry_after", field.retry_after.is_some()),
                ("header", field.header.is_some()),
            ];
            roles.into_iter().filter(|&(_, has_role)| has_role).map(|(role, _)| {
                let (role, value) = (word(role), binding(field));
                quote!(__visit(__rt::#role(#value));)
            })
        });
        (!marked.is_empty()).then(|| {
            let pattern = pattern(variant, marked.iter().copied());
            quote!(#pattern => { #(#visits)* })
        })
    };
    let Some(body) = perform(catalog, arm) else { return TokenStream::new() };
    quote!(fn __fields<'__a>(&'__a self, __visit: &mut __rt::Visit<'_, '__a>) { #body })
}

fn source(catalog: &Catalog<'_>) -> TokenStream {
    let arm = |variant: &Variant<'_>| {
        delegation(variant, "__source", None).or_else(|| {
            let field = variant.fields.iter().find(|field| field.source.is_some())?;
            // Whether a mistaken variant's field is meant to be an `Error` is not known.
            (!matches!(variant.kind, Kind::Mistaken)).then(|| source_arm(variant, field))
        })
    };
    let Some(body) = dispatch(catalog, arm, &quote!(__rt::user_source(self))) else {
        return TokenStream::new();
    };
    quote! {
        fn __source(&self) -> __rt::Option<__rt::Source<'_>> {
            use __rt::{HoldsError as _, IsText as _};
            #body
        }
    }
}

fn source_arm(variant: &Variant<'_>, field: &Field<'_>) -> TokenStream {
    let (pattern, binding) = (pattern(variant, [field]), binding(field));
    let value = match types::argument_of("Option", field.ty) {
        Some(_) => quote!(__rt::Option::as_ref(#binding)?),
        None => quote!(#binding),
    };
    let method = proc_macro2::Ident::new("__source", field.span());
    quote!(#pattern => __rt::Some(__rt::SourceProbe(#value).#method()),)
}

fn user_error(catalog: &Catalog<'_>) -> TokenStream {
    let delegation = |variant: &Variant<'_>| delegation(variant, "__user_error", None);
    let body = if catalog.generates_display() {
        let Some(body) = dispatch(catalog, delegation, &quote!(__rt::None)) else {
            return TokenStream::new();
        };
        body
    } else {
        let own = quote!(__rt::ErrorProbe(self).__error());
        let nested = dispatch(catalog, delegation, &quote!(__rt::None)).into_iter();
        quote!(use __rt::IsNoError as _; #own #(.or_else(|| #nested))*)
    };
    quote!(fn __user_error(&self) -> __rt::Option<&dyn __rt::Error> { #body })
}
