//! The table of codes on the type's page in `cargo doc`.
//!
//! A derive cannot add to the type's own docs, so the table documents the trait's impl. It is one
//! string literal, which costs a build next to nothing. It is not behind `cfg(doc)`, because
//! rustdoc reads an enum that another crate re-exports from an ordinary build's metadata.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::catalog::model::{Catalog, Entry, ItemKind, Variant};
use crate::catalog::rust_attrs::Doc;
use crate::catalog::status;

pub fn attributes(catalog: &Catalog<'_>) -> TokenStream {
    let noun = if catalog.shape == ItemKind::Struct { "struct" } else { "enum" };
    let mut docs = format!("The errors that this {noun} sends.\n");
    if catalog.entries().next().is_some() {
        docs += "\n| Code | HTTP | Retry | Meaning |\n|---|---|---|---|\n";
    }
    for (variant, entry) in catalog.entries() {
        push_row(&mut docs, variant, entry);
    }
    // Their entries are known only to the compiler.
    for variant in &catalog.variants {
        let Some(kind) = variant.nested() else { continue };
        if variant.is_struct {
            docs += "\nThey are those of its kind, <code>";
            push_text(
                &mut docs,
                &kind.catalog_type().to_token_stream().to_string().replace(' ', ""),
            );
            docs += "</code>";
        } else {
            docs += "\nIt also sends those of the catalog in ";
            push_link(&mut docs, variant, &variant.name);
        }
        docs += ".\n";
    }
    quote!(#[doc = #docs])
}

fn push_row(docs: &mut String, variant: &Variant<'_>, entry: &Entry<'_>) {
    let (Some(code), Some(status)) = (&entry.code, entry.status) else { return };
    *docs += "| ";
    push_link(docs, variant, &code.value.text);
    *docs += " | ";
    *docs += &status.to_string();
    if variant.fields.iter().any(|field| field.status.is_some()) {
        *docs += " (may vary)";
    }
    *docs += " | ";
    match &entry.attrs.retry_note {
        Some(note) => push_prose(docs, note),
        None => *docs += retry_note(entry.attrs.retry, status),
    }
    *docs += if entry.deprecation.is_some() { " | **Deprecated.** " } else { " | " };
    if let Some(Doc::Text(text)) = entry.docs.first() {
        push_prose(docs, first_paragraph(text));
    } else if let Some(message) = entry.message.outline(&variant.fields) {
        push_text(docs, &message);
    } else {
        *docs += &status::in_words(status);
    }
    *docs += " |\n";
}

/// The runtime's wording. A test compares this table with `markdown_table()`.
fn retry_note(class: Option<&str>, status: u16) -> &'static str {
    match (class, status) {
        (Some("AfterFix"), _) => "After fixing the cause",
        (Some("Reauthenticate"), _) | (None, 401) => "Once, with fresh credentials",
        (Some("AfterDelay"), _) | (None, 429) => "Yes, after a delay",
        (Some("Backoff"), _) | (None, 408 | 500 | 502..=504) => "With backoff, if safe to repeat",
        _ => "No",
    }
}

fn first_paragraph(text: &str) -> &str {
    let text = text.trim_start();
    if text.as_bytes().contains(&b'\n') { text.split("\n\n").next().unwrap_or(text) } else { text }
}

/// In HTML, as a bracket would make the compiler parse the whole table for links.
fn push_link(docs: &mut String, variant: &Variant<'_>, label: &str) {
    if !variant.is_struct {
        *docs += "<a href=\"#variant.";
        *docs += &variant.name;
        *docs += "\">";
    }
    *docs += "<code>";
    push_text(docs, label);
    *docs += if variant.is_struct { "</code>" } else { "</code></a>" };
}

/// Text whose code spans stay code.
fn push_prose(docs: &mut String, mut text: &str) {
    while text.as_bytes().contains(&b'`') {
        let (before, span) = text.split_at(text.find('`').unwrap_or(0));
        let (fence, after) = span.split_at(span.len() - span.trim_start_matches('`').len());
        let Some((code, rest)) = after.split_once(fence) else { break };
        push_text(docs, before);
        *docs += "<code>";
        push_text(docs, code.trim());
        *docs += "</code>";
        text = rest;
    }
    push_text(docs, text);
}

/// Indexes by hand, because macros are built without optimization, where iterators are slow.
fn push_text(docs: &mut String, text: &str) {
    let bytes = text.as_bytes();
    let (len, mut start, mut at) = (bytes.len(), 0, 0);
    while at < len {
        let is_plain = match bytes[at] {
            b'a'..=b'z' | b' ' | b'A'..=b'Z' | b'0'..=b'9' | b',' | 0x80.. => true,
            // These mean something only beside other punctuation, or at the edge of a word.
            b'_' | b'.' | b'-' => at > 0 && bytes[at - 1].is_ascii_alphanumeric(),
            _ => false,
        };
        if !is_plain {
            *docs += &text[start..at];
            let byte = if bytes[at].is_ascii_control() { b' ' } else { bytes[at] };
            *docs += &format!("&#{byte};");
            start = at + 1;
        }
        at += 1;
    }
    *docs += &text[start..];
}
