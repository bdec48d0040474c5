//! The constants: the entries and the catalog.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::syntax::word;
use crate::catalog::attr::{Backoff, Fallback};
use crate::catalog::case::Case;
use crate::catalog::model::{Catalog, Entry, Field, Kind, Variant};
use crate::catalog::rust_attrs::Doc;
use crate::catalog::types;
use crate::text::{self, json_escaped};

/// `__ENVELOPE`, `__ENTRIES`, and `__OWN`: the catalog without its nested ones.
pub fn items(catalog: &Catalog<'_>) -> TokenStream {
    let attrs = &catalog.attrs;
    let envelope = attrs.envelope.clone().unwrap_or_else(|| quote!(__rt::DefaultEnvelope));
    let entries: Vec<_> =
        catalog.entries().map(|(variant, entry)| entry_value(catalog, variant, entry)).collect();
    let count = Literal::usize_unsuffixed(entries.len());

    let name = crate::tokens::name_of(catalog.ident);
    // Enums that one macro call writes into one module differ in their variants at least.
    let variants: Vec<_> = catalog.variants.iter().map(|variant| variant.name.as_str()).collect();
    let identity = format!("{name} {:x}", text::hash(&variants.join(" ")));
    let case = word(&format!("{:?}", attrs.rename_all.unwrap_or(Case::Snake)));
    let Backoff { max_attempts, base_ms, cap_ms } = attrs.backoff;
    let (base_ms, cap_ms) = (u64::from(base_ms), u64::from(cap_ms));
    let docs_url = &attrs.docs_url;
    let retired = attrs.retired.iter().map(|code| {
        let (text, hash) = (&code.value.text, text::code_hash(&code.value.text));
        quote!((#text, #hash))
    });
    let aliases = aliases(catalog).map(|(variant, index)| {
        let name = &variant.name;
        quote!((#name, #index))
    });
    quote! {
        use __rt::{ProbeFallback as _, WaitProbeFallback as _};
        const __ENVELOPE: &__rt::Declaration = <#envelope as __rt::Envelope>::DECLARATION;
        static __ENTRIES: [__rt::Entry; #count] = [#(#entries),*];
        static __BODIES: __rt::BodyCache = __rt::BodyCache::new();
        const __OWN: __rt::Catalog = __rt::Catalog::__new(
            #name,
            __rt::origin!(#identity),
            __ENVELOPE,
            &__ENTRIES,
            &__BODIES,
            __rt::Case::#case,
            (#max_attempts, #base_ms, #cap_ms),
        )
        .__docs_url(&[#(#docs_url),*])
        .__retired(&[#(#retired),*])
        .__aliases(&[#(#aliases),*]);
    }
}

/// Each `same_as` variant, with the index of its target's entry.
pub fn aliases<'c, 'a>(catalog: &'c Catalog<'a>) -> impl Iterator<Item = (&'c Variant<'a>, usize)> {
    let mut indices = None;
    catalog.variants.iter().filter_map(move |variant| {
        let Kind::SameAs(target) = &variant.kind else { return None };
        let indices: &HashMap<_, _> = indices.get_or_insert_with(|| {
            catalog.entries().map(|(variant, entry)| (&variant.name, entry.index)).collect()
        });
        Some((variant, *indices.get(&target.value)?))
    })
}

/// A `transparent` variant that brings in another catalog.
pub struct Nested<'a> {
    pub field: &'a Field<'a>,
    variant: &'a str,
    entries_before: usize,
}

impl Nested<'_> {
    pub fn value(&self, ty: &dyn ToTokens) -> TokenStream {
        let Self { variant, entries_before, .. } = self;
        quote! {
            __rt::Nested {
                variant: #variant,
                entries_before: #entries_before,
                catalog: <#ty as __rt::ApiErrorCatalog>::CATALOG,
                added: __rt::None,
            }
        }
    }
}

pub fn nested<'a>(catalog: &'a Catalog<'a>) -> Vec<Nested<'a>> {
    let mut nested = Vec::new();
    let mut entries_before = 0;
    for variant in &catalog.variants {
        entries_before += usize::from(variant.entry().is_some());
        let field = variant.nested().filter(|field| !catalog.is_boxed_self(field.ty));
        nested.extend(field.map(|field| Nested { field, variant: &variant.name, entries_before }));
    }
    nested
}

/// The value of `CATALOG`.
pub fn catalog_value(catalog: &Catalog<'_>) -> TokenStream {
    let nested = nested(catalog);
    let values = nested.iter().map(|nested| nested.value(nested.field.ty));
    let value = quote!(__OWN.__nested(&[#(#values),*]));
    if nested.iter().any(|nested| catalog.freestanding(nested.field.ty).is_none()) {
        let count = Literal::usize_unsuffixed(nested.len());
        quote!(__rt::checked::<#count>(#value))
    } else {
        value
    }
}

fn entry_value(catalog: &Catalog<'_>, variant: &Variant<'_>, entry: &Entry<'_>) -> TokenStream {
    let name = &variant.name;
    let code = entry.code.as_ref().map_or(name, |code| &code.value.text);
    let hash = Literal::u32_unsuffixed(text::code_hash(code));
    let status = Literal::u16_unsuffixed(entry.status.unwrap_or(500));
    let description = description(&entry.docs);
    let mut value = quote!(__rt::Entry::__new(#name, #code, #hash, #status, #description));

    let escaped = json_escaped(code);
    if escaped != *code {
        value.extend(quote!(.__escaped_code(#code, #escaped)));
    }
    if entry.code.as_ref().is_some_and(|code| code.value.is_numeric) {
        value.extend(quote!(.__numeric()));
    }
    if let Some(template) = entry.template() {
        let outline = template.value.outline(&Field::names(&variant.fields));
        value.extend(quote!(.__template(#outline)));
    } else if let Some(message) = &entry.message {
        let (plain, escaped) = (&message.value.tail, json_escaped(&message.value.tail));
        value.extend(quote!(.__message(#plain, #escaped)));
    }
    push_keys(&mut value, entry);
    push_fields(&mut value, catalog, &variant.fields);
    value
}

fn push_keys(value: &mut TokenStream, entry: &Entry<'_>) {
    let attrs = &entry.attrs;
    if let Some(title) = &attrs.title {
        let escaped = json_escaped(title);
        value.extend(quote!(.__title(#title, #escaped)));
    }
    if let Some(class) = attrs.retry.map(word) {
        value.extend(quote!(.__retry(__rt::Retry::#class)));
    }
    if let Some(note) = &attrs.retry_note {
        value.extend(quote!(.__retry_note(#note)));
    }
    if let Some(seconds) = attrs.retry_after {
        value.extend(quote!(.__retry_after(#seconds)));
    }
    if let Some(text) = &attrs.user_message {
        value.extend(quote!(.__user_message(#text)));
    }
    if !attrs.tags.is_empty() {
        let tags = attrs.tags.iter().map(|(name, value)| {
            let escaped = json_escaped(value);
            quote!(__rt::Tag { name: #name, value: #value, escaped: #escaped })
        });
        value.extend(quote!(.__tags(&[#(#tags),*])));
    }
    if !attrs.headers.is_empty() {
        let headers = attrs.headers.iter().map(|(name, value)| quote!((#name, #value)));
        value.extend(quote!(.__headers(&[#(#headers),*])));
    }
    if let Some(fallback) = attrs.fallback {
        let scope = word(if fallback.value == Fallback::Status { "Status" } else { "Class" });
        value.extend(quote!(.__fallback(__rt::Fallback::#scope)));
    }
    if attrs.shared_code {
        value.extend(quote!(.__shared()));
    }
    if attrs.no_effect {
        value.extend(quote!(.__no_effect()));
    }
    if let Some(note) = &entry.deprecation {
        value.extend(quote!(.__deprecated(#note)));
    }
}

fn push_fields(value: &mut TokenStream, catalog: &Catalog<'_>, fields: &[Field<'_>]) {
    let (mut details, mut headers) = (Vec::new(), Vec::new());
    for field in fields {
        details.extend(field.detail.as_ref().map(|key| detail(catalog, &key.value, field)));
        headers.extend(field.header.as_ref().map(|name| &name.value));
        if field.issues.is_some() {
            value.extend(quote!(.__issues_field()));
        }
        if field.retry_after.is_some() {
            let ty = catalog.freestanding(field.ty).unwrap_or_else(|| quote!(__rt::Opaque));
            value.extend(quote!(.__retry_after_field(<__rt::WaitProbe<#ty>>::FORM)));
        }
    }
    if !details.is_empty() {
        value.extend(quote!(.__details(&[#(#details),*])));
    }
    if !headers.is_empty() {
        value.extend(quote!(.__header_fields(&[#(#headers),*])));
    }
}

fn detail(catalog: &Catalog<'_>, key: &str, field: &Field<'_>) -> TokenStream {
    let ty = catalog.freestanding(field.ty).unwrap_or_else(|| {
        if types::argument_of("Vec", field.ty).is_some() {
            quote!(__rt::Vec<__rt::Opaque>)
        } else {
            // A parameter may turn out to be an `Option`, so the detail is not promised.
            quote!(__rt::Option<__rt::Opaque>)
        }
    });
    let probe = quote!(<__rt::Probe<#ty>>);
    let escaped = json_escaped(key);
    let types = quote!((#probe::EXACT, #probe::OPTIONAL_OUTLINE, #probe::OUTLINE));
    quote!(__rt::Detail::__new(#key, #escaped, #types, #probe::SCHEMA))
}

fn description(docs: &[Doc<'_>]) -> TokenStream {
    match docs {
        [] => Literal::string("").into_token_stream(),
        [Doc::Text(text)] => text.to_token_stream(),
        _ => {
            let runs = docs.iter().map(|doc| match doc {
                Doc::Text(text) => text.to_token_stream(),
                Doc::Macro(call) => call.to_token_stream(),
            });
            quote!(__rt::concat!(#(#runs, "\n"),*))
        }
    }
}
