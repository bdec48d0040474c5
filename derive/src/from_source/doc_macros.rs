//! Doc comments that are macro calls, such as `#[doc = include_str!("order.md")]`.

use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Expr, Meta};

use super::modules::{Sources, folder_of};
use super::names::EXACT_WAY;
use crate::tokens;

/// Rewrites each call so that it means the same in the build script as it does in `file`.
pub fn relocate(input: &mut DeriveInput, file: &Path, sources: &mut Sources) {
    let mut attrs: Vec<&mut Attribute> = Vec::new();
    match &mut input.data {
        Data::Enum(data) => {
            for variant in &mut data.variants {
                attrs.extend(&mut variant.attrs);
                attrs.extend(variant.fields.iter_mut().flat_map(|field| &mut field.attrs));
            }
        }
        Data::Struct(data) => {
            attrs.extend(&mut input.attrs);
            attrs.extend(data.fields.iter_mut().flat_map(|field| &mut field.attrs));
        }
        Data::Union(_) => {}
    }
    for attr in attrs {
        if let Meta::NameValue(pair) = &mut attr.meta
            && matches!(pair.value, Expr::Macro(_))
        {
            let call = Vec::from_iter(pair.value.to_token_stream());
            pair.value = Expr::Verbatim(relocated(&call, file, sources));
        }
    }
}

fn relocated(text: &[TokenTree], file: &Path, sources: &mut Sources) -> TokenStream {
    let Some((name, arguments)) = macro_call(text) else { return tokens::join(text) };
    match (name.as_str(), arguments.as_slice()) {
        ("stringify", _) => tokens::join(text),
        ("env", [variable, ..]) if tokens::string(variable).is_none_or(|it| it != "OUT_DIR") => {
            tokens::join(text)
        }
        ("concat", _) => {
            let pieces = arguments.iter().map(|piece| relocated(piece, file, sources));
            quote!(::core::concat!(#(#pieces),*))
        }
        ("include_str", [path]) => {
            let path = match literal_text(path) {
                Some(path) => {
                    let path = folder_of(file).join(path);
                    let absolute = sources.absolute(&path);
                    if absolute.is_file() {
                        sources.note_read(path);
                    }
                    absolute.to_string_lossy().to_token_stream()
                }
                // It starts with `env!("CARGO_MANIFEST_DIR")` or the like, and so is absolute.
                None => relocated(path, file, sources),
            };
            quote!(::core::include_str!(#path))
        }
        // The error is raised only if a document has this comment.
        _ => {
            let message = format!(
                "`from_source!` cannot expand `{name}!` in a doc comment of {}; write the text \
                 out, or use `include_str!` with a file of the package. {EXACT_WAY}",
                file.display(),
            );
            quote!(::core::compile_error!(#message))
        }
    }
}

/// The value of a string literal, or of a `concat!` of such.
fn literal_text(text: &[TokenTree]) -> Option<String> {
    tokens::string(text).or_else(|| {
        let (_, pieces) = macro_call(text).filter(|(name, _)| name == "concat")?;
        pieces.iter().map(|piece| literal_text(piece)).collect()
    })
}

fn macro_call(text: &[TokenTree]) -> Option<(String, Vec<Vec<TokenTree>>)> {
    let [.., TokenTree::Ident(name), bang, TokenTree::Group(input)] = text else { return None };
    (tokens::is_punct(bang, '!') && input.delimiter() != Delimiter::None)
        .then(|| (tokens::name_of(name), tokens::split_at_commas(input.stream())))
}
