//! What the attributes of thiserror and snafu say about an error.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Type};

use super::{rust_attrs, types};
use crate::tokens;

/// A derive that writes `Display` and `Error`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OtherDerive {
    Thiserror,
    Snafu,
}

impl OtherDerive {
    /// The one whose attribute is among these of a type or a variant, or on one of its fields.
    pub fn find(attrs: &[Attribute], fields: &syn::Fields) -> Option<Self> {
        let is_snafus = |attrs| rust_attrs::has(attrs, "snafu");
        if rust_attrs::has(attrs, "error") {
            Some(Self::Thiserror)
        } else {
            (is_snafus(attrs) || fields.iter().any(|field| is_snafus(&field.attrs)))
                .then_some(Self::Snafu)
        }
    }

    pub fn attribute(self) -> &'static str {
        match self {
            Self::Thiserror => "thiserror's `#[error(..)]`",
            Self::Snafu => "snafu's `#[snafu(..)]`",
        }
    }

    /// Whether it makes `field`, of the variant with the attributes `variant`, the error's source.
    pub fn is_source(self, variant: &[Attribute], field: &syn::Field) -> bool {
        match self {
            Self::Thiserror => {
                is_named(field, "source")
                    || rust_attrs::has(&field.attrs, "source")
                    || rust_attrs::has(&field.attrs, "from")
                    || rust_attrs::has_word(variant, "error", "transparent")
            }
            Self::Snafu => is_snafu_source(field),
        }
    }

    /// The type that it converts into the variant, if `field` holds that.
    pub fn converted(self, variant: &[Attribute], field: &syn::Field) -> Option<Type> {
        match self {
            Self::Thiserror => rust_attrs::has(&field.attrs, "from")
                .then(|| types::argument_of("Option", &field.ty).unwrap_or(&field.ty).clone()),
            Self::Snafu => {
                let has_no_selector = snafu_switch(variant, "context") == Some(false)
                    || snafu_switch(variant, "transparent") == Some(true);
                (has_no_selector && is_snafu_source(field))
                    .then(|| transformed_by_snafu(field).unwrap_or_else(|| field.ty.clone()))
            }
        }
    }

    /// Whether it fills the field by itself, with a location or a backtrace.
    pub fn is_implicit(self, field: &syn::Field) -> bool {
        self == Self::Snafu
            && !is_snafu_source(field)
            && (snafu_switch(&field.attrs, "implicit") == Some(true)
                || snafu_switch(&field.attrs, "backtrace").unwrap_or(is_named(field, "backtrace")))
    }

    /// The format string among these attributes, and its arguments.
    pub fn format(self, attrs: &[Attribute]) -> Option<(String, Vec<Vec<TokenTree>>)> {
        let mut pieces = match self {
            Self::Thiserror => rust_attrs::arguments(attrs, "error").collect(),
            Self::Snafu => {
                tokens::split_at_commas(snafu_key(attrs, "display")?.into_iter().collect())
            }
        };
        let text = tokens::string(pieces.first()?)?;
        Some((text, Vec::split_off(&mut pieces, 1)))
    }
}

/// The `T` of `#[snafu(source(from(T, transform)))]`.
fn transformed_by_snafu(field: &syn::Field) -> Option<Type> {
    let first_of_two = |input: ParseStream<'_>| {
        let ty = input.parse()?;
        input.parse::<Token![,]>()?;
        input.parse::<TokenStream>().map(|_| ty)
    };
    let from = snafu_key(&field.attrs, "source")?;
    first_of_two.parse2(tokens::inside(from.last()?, Delimiter::Parenthesis)?).ok()
}

/// Whether the field is marked or named as the error derives take a source. A derive cannot see
/// which others stand beside it, and one that has its texts from doc comments leaves no other sign.
pub fn looks_like_source(variant: &[Attribute], field: &syn::Field) -> bool {
    // derive_more has these words to say that a field is no source, or that a variant has no `From`.
    let opts_out = |attrs, name| {
        let first_words =
            rust_attrs::arguments(attrs, name).filter_map(|it| tokens::word(&it[..1]));
        first_words.into_iter().any(|word| matches!(word.as_str(), "skip" | "ignore"))
    };
    let is_not_source = rust_attrs::arguments(&field.attrs, "error")
        .any(|piece| tokens::join(&piece).to_string().replace(' ', "") == "not(source)");
    let is_denied = snafu_switch(&field.attrs, "source") == Some(false)
        || is_not_source
        || opts_out(&field.attrs, "error");
    !is_denied
        && (OtherDerive::Thiserror.is_source(variant, field)
            || rust_attrs::has(variant, "from") && !opts_out(variant, "from")
            || rust_attrs::has_word(&field.attrs, "error", "source"))
}

fn is_named(field: &syn::Field, name: &str) -> bool {
    field.ident.as_ref().is_some_and(|ident| tokens::name_of(ident) == name)
}

fn is_snafu_source(field: &syn::Field) -> bool {
    snafu_switch(&field.attrs, "source").unwrap_or(is_named(field, "source"))
}

/// What stands in the parentheses of `#[snafu(key(..))]`; nothing for `#[snafu(key)]`.
fn snafu_key(attrs: &[Attribute], key: &str) -> Option<Vec<TokenTree>> {
    rust_attrs::arguments(attrs, "snafu").find_map(|piece| {
        let (name, rest) = piece.split_at_checked(1)?;
        let inside = rest.first().and_then(|group| tokens::inside(group, Delimiter::Parenthesis));
        (tokens::word(name)? == key).then(|| inside.into_iter().flatten().collect())
    })
}

fn snafu_switch(attrs: &[Attribute], key: &str) -> Option<bool> {
    Some(tokens::word(&snafu_key(attrs, key)?).as_deref() != Some("false"))
}
