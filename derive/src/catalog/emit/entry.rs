//! One entry as a constant.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::computed;
use super::syntax::word;
use crate::catalog::attr::{Example, Fallback};
use crate::catalog::model::{Catalog, Entry, Field, Variant};
use crate::catalog::rust_attrs::{self, Doc};
use crate::catalog::{example_text, types};
use crate::text::{self, json_escaped};

pub fn value(catalog: &Catalog<'_>, variant: &Variant<'_>, entry: &Entry<'_>) -> TokenStream {
    let name = &variant.name;
    let code = entry.code.as_ref().map_or(name, |code| &code.value.text);
    let hash = Literal::u32_unsuffixed(text::code_hash(code));
    let status = Literal::u16_unsuffixed(entry.status.unwrap_or(500));
    let description = description(&entry.docs);
    let calls_display = entry.message.calls_display().is_some();
    let is_filled = calls_display || entry.message.template().is_some();
    let message = entry.message.outline(&variant.fields);
    let mut value = match &message {
        Some(text) => {
            quote!(__rt::Entry::__saying(#name, #code, #hash, #status, #description, #text, #is_filled))
        }
        None => quote!(__rt::Entry::__new(#name, #code, #hash, #status, #description)),
    };
    if let Some(plain) = message.filter(|_| !is_filled) {
        let escaped = json_escaped(&plain);
        if escaped != plain {
            value.extend(quote!(.__escaped_message(#plain, #escaped)));
        }
    }

    let escaped = json_escaped(code);
    if escaped != *code {
        value.extend(quote!(.__escaped_code(#code, #escaped)));
    }
    if entry.code.as_ref().is_some_and(|code| code.value.is_numeric) {
        value.extend(quote!(.__numeric()));
    }
    if calls_display {
        value.extend(quote!(.__display()));
    }
    if let Some(level) = variant.log.or(catalog.default_log).map(word) {
        value.extend(quote!(.__log(__rt::LogLevel::#level)));
    }
    push_keys(&mut value, entry);
    push_fields(&mut value, catalog, variant);
    push_examples(&mut value, variant, is_filled.then_some(entry));
    value
}

/// What a variant adds to the catalog that it nests, as an entry without a code.
pub fn added(catalog: &Catalog<'_>, variant: &Variant<'_>) -> TokenStream {
    let name = &variant.name;
    let mut value = quote!(__rt::Entry::__new(#name, "", 0, 500, ""));
    push_fields(&mut value, catalog, variant);
    push_examples(&mut value, variant, None);
    if variant.outer_message.is_some() {
        value.extend(quote!(.__message_field()));
    }
    value
}

/// The variant's own envelope.
pub fn envelope(entry: &Entry<'_>) -> Option<TokenStream> {
    let path = entry.attrs.envelope.as_ref()?;
    Some(quote!(<#path as __rt::Envelope>::DECLARATION))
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
    if let Some(code) = attrs.grpc.map(word) {
        value.extend(quote!(.__grpc(__rt::GrpcCode::#code)));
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
    if let Some(declaration) = envelope(entry) {
        value.extend(quote!(.__envelope(#declaration)));
    }
    if let Some(note) = &entry.deprecation {
        value.extend(quote!(.__deprecated(#note)));
    }
}

fn push_fields(value: &mut TokenStream, catalog: &Catalog<'_>, variant: &Variant<'_>) {
    let (mut details, mut headers) = (Vec::new(), Vec::new());
    for field in variant.values() {
        details
            .extend(field.detail.as_ref().map(|key| described_detail(catalog, &key.value, field)));
        headers.extend(field.header.as_ref().map(|name| &name.value));
        if field.issues.is_some() {
            value.extend(quote!(.__issues_field()));
        }
        if field.message.is_some() {
            value.extend(quote!(.__message_field()));
        }
        if field.status.is_some() {
            value.extend(quote!(.__status_field()));
        }
        if field.retry_after.is_some() {
            let form = wait_form(catalog, field);
            value.extend(quote!(.__wait_field(#form)));
        }
    }
    if !details.is_empty() {
        value.extend(quote!(.__details(&[#(#details),*])));
    }
    if !headers.is_empty() {
        value.extend(quote!(.__header_fields(&[#(#headers),*])));
    }
}

/// Those that a detail does not hold itself. `filled` is the entry, if its message has placeholders.
fn push_examples(value: &mut TokenStream, variant: &Variant<'_>, filled: Option<&Entry<'_>>) {
    let mut examples = Vec::new();
    for field in variant.values() {
        let Some(example) = &field.example else { continue };
        let (name, json) = (&field.name, example.value.to_json());
        examples.extend(filled.filter(|_| field.function.is_none()).map(|entry| {
            let text = example_text::formatted(&example.value, entry.message.spec_of(field));
            let json = text.map_or_else(|| json.clone(), |text| Example::String(text).to_json());
            quote!((__rt::ExampleOf::Placeholder(#name), #json))
        }));
        let uses = [
            field.header.as_ref().map(|header| &header.value).map(|name| quote!(Header(#name))),
            field.message.map(|_| quote!(Message)),
            field.status.map(|_| quote!(Status)),
            field.retry_after.map(|_| quote!(RetryAfter)),
            field.issues.map(|_| quote!(Issues)),
        ];
        examples.extend(uses.into_iter().flatten().map(|of| quote!((__rt::ExampleOf::#of, #json))));
    }
    if let Some(braces) =
        filled.map(|entry| entry.message.braces(&variant.fields)).filter(|it| !it.is_empty())
    {
        let json = format!("{braces:?}");
        examples.push(quote!((__rt::ExampleOf::Braces, #json)));
    }
    if !examples.is_empty() {
        value.extend(quote!(.__examples(&[#(#examples),*])));
    }
}

/// The field's type, if that is what is sent and can be named in a constant.
fn sent_type(catalog: &Catalog<'_>, field: &Field<'_>) -> Option<TokenStream> {
    catalog.freestanding(field.ty).filter(|_| field.function.is_none())
}

fn wait_form(catalog: &Catalog<'_>, field: &Field<'_>) -> TokenStream {
    if let Some(markers) = computed::result_markers(catalog, field, &["__wait"]) {
        return quote!(__rt::computed_wait(#markers));
    }
    let ty = sent_type(catalog, field).unwrap_or_else(|| quote!(__rt::Opaque));
    quote!(<__rt::WaitProbe<#ty>>::FORM)
}

fn described_detail(catalog: &Catalog<'_>, key: &str, field: &Field<'_>) -> TokenStream {
    let mut value = detail(catalog, key, field);
    let docs = rust_attrs::docs(field.rust_attrs);
    if !docs.is_empty() {
        let text = description(&docs);
        value.extend(quote!(.__description(#text)));
    }
    if let Some(example) = &field.example {
        let json = example.value.to_json();
        value.extend(quote!(.__example(#json)));
    }
    value
}

pub fn detail(catalog: &Catalog<'_>, key: &str, field: &Field<'_>) -> TokenStream {
    let escaped = json_escaped(key);
    let probes = ["__exact", "__optional_outline", "__outline", "__schema"];
    if let Some(markers) = computed::result_markers(catalog, field, &probes) {
        return quote!(__rt::computed_detail(#key, #escaped, #markers));
    }
    let ty = sent_type(catalog, field).unwrap_or_else(|| {
        if field.function.is_none() && types::argument_of("Vec", field.ty).is_some() {
            quote!(__rt::Vec<__rt::Opaque>)
        } else {
            // A parameter may turn out to be an `Option`, so the detail is not promised.
            quote!(__rt::Option<__rt::Opaque>)
        }
    });
    let probe = quote!(<__rt::Probe<#ty>>);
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
