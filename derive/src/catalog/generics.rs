//! How a field's type depends on the type that it is in.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Type;

use super::model::Catalog;
use super::types::{argument_of, ungrouped};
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
        self.has_parameters()
            && mentions(ty.to_token_stream(), &|ident| {
                self.generics.type_params().any(|parameter| parameter.ident == *ident)
                    || self.generics.const_params().any(|parameter| parameter.ident == *ident)
            })
    }

    /// Whether `ty` names the enum itself.
    pub fn is_recursive(&self, ty: &Type) -> bool {
        mentions(ty.to_token_stream(), &|ident| ident == "Self" || ident == self.ident)
    }

    /// Whether `ty` is a box of the enum itself.
    pub fn is_boxed_self(&self, ty: &Type) -> bool {
        let Some(Type::Path(inner)) = argument_of("Box", ty).map(ungrouped) else { return false };
        let mut names = inner.path.segments.iter().map(|segment| &segment.ident);
        names.len() == 1 && names.all(|name| name == "Self" || name == self.ident)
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
        let is_declared = |name: &Ident| {
            self.generics.lifetimes().any(|declared| declared.lifetime.ident == *name)
        };
        let mut follows_tick = false;
        let replace = |token: TokenTree| {
            let is_lifetime = std::mem::replace(&mut follows_tick, tokens::is_punct(&token, '\''));
            match token {
                TokenTree::Ident(name) if is_lifetime && is_declared(&name) => {
                    Ident::new("static", name.span()).into()
                }
                TokenTree::Group(group) => {
                    let mut new =
                        Group::new(group.delimiter(), self.with_static_lifetimes(group.stream()));
                    new.set_span(group.span());
                    new.into()
                }
                other => other,
            }
        };
        stream.into_iter().map(replace).collect()
    }
}
