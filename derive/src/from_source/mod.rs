//! `from_source!`: a catalog's data, from the source of a crate that is not compiled yet.
//!
//! `modules` opens files as they are needed, `names` and `types` follow imports and aliases through
//! them, and `emit` hands each declaration to the derive's own parser, model and data emitter.

mod conditions;
mod doc_macros;
mod emit;
mod foreign;
mod items;
mod modules;
mod names;
mod types;

use std::path::PathBuf;

use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{DeriveInput, LitStr, Token, Type};

use self::conditions::Conditions;
use self::modules::Sources;
use crate::tokens;

/// Why reading ended without a catalog.
enum Stop {
    /// It becomes a compile error with this text.
    Error(String),
    /// This file has a syntax error. The real build says where, so the build script must succeed.
    Syntax(PathBuf),
}

type Result<T> = std::result::Result<T, Stop>;

/// `($crate) "src/main.rs", errors::ApiError`.
struct Call {
    runtime: TokenStream,
    root: LitStr,
    ty: Type,
}

impl Parse for Call {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let runtime = tokens::inside(&input.parse()?, Delimiter::Parenthesis).unwrap_or_default();
        let root = input.parse()?;
        input.parse::<Token![,]>()?;
        let ty = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        Ok(Self { runtime, root, ty })
    }
}

impl ToTokens for Call {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { runtime, root, ty } = self;
        tokens.extend(quote!((#runtime) #root, #ty));
    }
}

pub fn expand(input: TokenStream) -> TokenStream {
    match syn::parse2(input) {
        Ok(call) => {
            let items = read(&call, Conditions::default());
            quote!({ #items __catalog() })
        }
        Err(error) => {
            let usage = "`from_source!` takes the crate's root file and the type's path in that \
                         crate, as in `from_source!(\"src/main.rs\", errors::ApiError)`";
            syn::Error::new(error.span(), usage).into_compile_error()
        }
    }
}

/// Reads again, once the compiler has evaluated the `cfg` conditions that the last reading met.
pub fn resume(answered: &DeriveInput) -> syn::Result<TokenStream> {
    let attr = answered.attrs.iter().find(|attr| attr.path().is_ident("call"));
    let attr = attr.ok_or_else(|| syn::Error::new(Span::call_site(), "use `from_source!`"))?;
    Ok(read(&attr.parse_args()?, Conditions::answered_by(answered)?))
}

/// Returns items that declare the function `__catalog`, or whose expansion will.
fn read(call: &Call, conditions: Conditions) -> TokenStream {
    let mut sources = Sources::new(conditions);
    let outcome = emit::catalog(&mut sources, call);
    let runtime = &call.runtime;
    if let Some(question) = sources.conditions.question() {
        return quote!(#[derive(#runtime::__private::ResumeFromSource)] #[call(#call)] #question);
    }

    let files = sources.files_read();
    let mut instructions: Vec<_> =
        files.iter().map(|file| format!("cargo::rerun-if-changed={}", file.display())).collect();
    let catalog = match outcome {
        Ok(catalog) => catalog,
        Err(Stop::Error(message)) => {
            syn::Error::new_spanned(&call.ty, message).into_compile_error()
        }
        Err(Stop::Syntax(file)) => {
            instructions.push(format!(
                "cargo::warning=`from_source!` gives an empty catalog until the syntax error in \
                 {} is fixed",
                file.display(),
            ));
            emit::empty_catalog()
        }
    };
    // The catalog is part of the script's binary, so an edit must rebuild the script too.
    let paths = files.iter().map(|file| sources.absolute(file).to_string_lossy().into_owned());
    quote! {
        fn __catalog() -> &'static #runtime::Catalog {
            use #runtime::__private as __rt;
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*
            #(::std::println!("{}", #instructions);)*
            #catalog
        }
    }
}
