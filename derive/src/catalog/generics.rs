//! How a field's type depends on the type that it is in.

use std::cell::Cell;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Type;

use super::model::{Catalog, Field};
use super::types::{argument_of, pointees, ungrouped};
use crate::tokens;

/// Whether `matches` holds for a name in `stream` that does not continue a path or a lifetime.
fn mentions(stream: TokenStream, matches: &dyn Fn(&Ident) -> bool) -> bool {
    let mut continues = false;
    stream.into_iter().any(|token| {
        let is_match = match &token {
            TokenTree::Ident(ident) => !continues && matches(ident),
            TokenTree::Group(group) => mentions(group.stream(), matches),
            TokenTree::Punct(_) | TokenTree::Literal(_) => false,
        };
        continues = tokens::is_punct(&token, '\'') || tokens::is_punct(&token, ':');
        is_match
    })
}

impl Catalog<'_> {
    pub fn has_parameters(&self) -> bool {
        self.generics.type_params().next().is_some()
            || self.generics.const_params().next().is_some()
    }

    /// Whether `ty` depends on a type or const parameter of the enum.
    pub fn is_generic(&self, ty: &Type) -> bool {
        self.has_parameters() && mentions(ty.to_token_stream(), &|ident| self.is_parameter(ident))
    }

    fn is_parameter(&self, ident: &Ident) -> bool {
        self.generics.type_params().any(|parameter| parameter.ident == *ident)
            || self.generics.const_params().any(|parameter| parameter.ident == *ident)
    }

    /// Whether `ty` has a lifetime parameter of the enum.
    pub fn borrows(&self, ty: &Type) -> bool {
        let borrows = Cell::new(false);
        replace_names(ty.to_token_stream(), &|name, is_lifetime| {
            borrows.set(borrows.get() || is_lifetime && self.declares_lifetime(name));
            None
        });
        borrows.get()
    }

    fn declares_lifetime(&self, name: &Ident) -> bool {
        self.generics.lifetimes().any(|declared| declared.lifetime.ident == *name)
    }

    /// Whether `ty` names the enum itself.
    pub fn is_recursive(&self, ty: &Type) -> bool {
        mentions(ty.to_token_stream(), &|ident| ident == "Self" || ident == self.ident)
    }

    /// Whether `ty` is a pointer to the type itself.
    pub fn is_boxed_self(&self, ty: &Type) -> bool {
        let pointee = pointees(ty).into_iter().skip(1).last();
        let Some(Type::Path(inner)) = pointee.map(ungrouped) else { return false };
        let mut names = inner.path.segments.iter().map(|segment| &segment.ident);
        names.len() == 1 && names.all(|name| name == "Self" || name == self.ident)
    }

    /// Whether `ty` is a parameter that is declared to be `Display`, and not to be an `Error`.
    pub fn is_declared_as_text(&self, ty: &Type) -> bool {
        let name = ty.to_token_stream().to_string();
        let parameters = self.generics.type_params().filter(|parameter| parameter.ident == name);
        let predicates = self.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let declarations = parameters
            .map(ToTokens::to_token_stream)
            .chain(predicates.map(ToTokens::to_token_stream));
        let words: Vec<_> = declarations
            .map(|tokens| tokens.into_iter().map(|token| token.to_string()).collect::<Vec<_>>())
            .filter(|words| words.first() == Some(&name))
            .flatten()
            .collect();
        words.iter().any(|word| word == "Display")
            && !words.iter().any(|word| word.ends_with("Error"))
    }

    /// `ty` with the type's name for `Self`.
    pub fn without_self(&self, ty: &Type) -> TokenStream {
        replace_names(ty.to_token_stream(), &|name, _| (name == "Self").then(|| self.ident.clone()))
    }

    /// A function in an attribute as it can be written outside the enum's impls, if it can.
    pub fn freestanding_function(&self, function: &TokenStream) -> Option<TokenStream> {
        let needs_impl = self.has_parameters()
            && mentions(function.clone(), &|ident| ident == "Self" || self.is_parameter(ident));
        let own_name = |name: &Ident, _| (name == "Self").then(|| self.ident.clone());
        (!needs_impl)
            .then(|| self.with_static_lifetimes(replace_names(function.clone(), &own_name)))
    }

    /// Whether `field` is a source that points to the generic type itself, of which the impl of
    /// `ApiErrorCatalog` does not know that it is an `Error`.
    pub fn is_own_generic_source(&self, field: &Field<'_>) -> bool {
        let present = argument_of("Option", field.ty).unwrap_or(field.ty);
        let is_known_error = || {
            let (generics, clause) = (self.generics, &self.generics.where_clause);
            let declared = quote!(#generics #clause).to_string();
            declared.contains("'static")
                && (declared.contains("Debug") || declared.contains("Error"))
        };
        self.generics.type_params().next().is_some()
            && self.generates_display()
            && self.is_boxed_self(present)
            && (self.is_generic(present) || self.freestanding(present).is_none())
            && !is_known_error()
    }

    /// `ty` as it can be written outside the enum's impls, if it can.
    pub fn freestanding(&self, ty: &Type) -> Option<TokenStream> {
        let stream = ty.to_token_stream();
        let needs_impl = self.is_generic(ty) || mentions(stream.clone(), &|ident| ident == "Self");
        (!needs_impl).then(|| self.with_static_lifetimes(stream))
    }

    fn with_static_lifetimes(&self, stream: TokenStream) -> TokenStream {
        if self.generics.lifetimes().next().is_none() {
            return stream;
        }
        replace_names(stream, &|name, is_lifetime| {
            (is_lifetime && self.declares_lifetime(name)).then(|| Ident::new("static", name.span()))
        })
    }
}

/// `replacement` is given each name, and whether it is a lifetime's.
fn replace_names(
    stream: TokenStream,
    replacement: &dyn Fn(&Ident, bool) -> Option<Ident>,
) -> TokenStream {
    let mut follows_tick = false;
    let replace = |token: TokenTree| {
        let is_lifetime = std::mem::replace(&mut follows_tick, tokens::is_punct(&token, '\''));
        match token {
            TokenTree::Ident(name) => replacement(&name, is_lifetime).unwrap_or(name).into(),
            TokenTree::Group(group) => {
                let mut new =
                    Group::new(group.delimiter(), replace_names(group.stream(), replacement));
                new.set_span(group.span());
                new.into()
            }
            other => other,
        }
    };
    stream.into_iter().map(replace).collect()
}
