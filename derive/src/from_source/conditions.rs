//! `cfg` and `cfg_attr` in the files that are read.
//!
//! A macro cannot evaluate a condition, but the compiler removes switched-off variants before it
//! runs a derive. So the conditions that a reading met are put on the variants of an enum, and a
//! derive on that enum reads the files again with the answers.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Fields, LitStr, Meta};

use super::foreign::lists;
use crate::tokens;

#[derive(Default)]
pub struct Conditions {
    /// The text of each condition, and whether it holds if that is known yet.
    met: Vec<(String, Option<bool>)>,
}

impl Conditions {
    /// The enum to put the derive on, or `None` if each condition that was met is answered.
    pub fn question(&self) -> Option<TokenStream> {
        self.met.iter().find(|(_, answer)| answer.is_none())?;
        let name = format_ident!("__Conditions{}", self.met.len());
        let variants = self.met.iter().enumerate().map(|(position, (text, _))| {
            let condition: TokenStream = text.parse().unwrap_or_default();
            let (holds, fails) = (format_ident!("Yes{position}"), format_ident!("No{position}"));
            quote! {
                #[cfg(#condition)] #[condition(#text)] #holds,
                #[cfg(not(#condition))] #[condition(#text)] #fails,
            }
        });
        // A package may declare conditions of its own from the very script that is being compiled.
        // The `allow` is left out where it is needless, because a `forbid` would refuse it.
        let has_own = self.met.iter().any(|(text, _)| has_unusual_name(text));
        let lints = has_own.then(|| quote!(#[allow(unexpected_cfgs)]));
        Some(quote!(#lints enum #name { #(#variants)* }))
    }

    pub fn answered_by(question: &DeriveInput) -> syn::Result<Self> {
        let mut this = Self::default();
        let Data::Enum(data) = &question.data else { return Ok(this) };
        for variant in &data.variants {
            for attr in variant.attrs.iter().filter(|attr| attr.path().is_ident("condition")) {
                let holds = variant.ident.to_string().starts_with("Yes");
                this.met.push((attr.parse_args::<LitStr>()?.value(), Some(holds)));
            }
        }
        Ok(this)
    }

    /// A new condition is taken to hold, so that one reading finds the conditions behind it too.
    fn holds(&mut self, condition: &[TokenTree]) -> bool {
        let text = tokens::join(condition).to_string();
        if let Some((_, answer)) = self.met.iter().find(|(known, _)| *known == text) {
            return answer.unwrap_or(true);
        }
        self.met.push((text, None));
        true
    }

    /// Replaces each `cfg_attr` by what it stands for, and returns whether each `cfg` holds.
    pub fn apply(&mut self, attrs: &mut Vec<Attribute>) -> bool {
        let mut pending: Vec<_> = attrs.drain(..).rev().collect();
        while let Some(attr) = pending.pop() {
            let is_cfg = attr.path().is_ident("cfg");
            let pieces = match &attr.meta {
                Meta::List(list) if is_cfg || list.path.is_ident("cfg_attr") => {
                    tokens::split_at_commas(list.tokens.clone())
                }
                _ => Vec::new(),
            };
            let Some((condition, conditional)) = pieces.split_first() else {
                attrs.push(attr);
                continue;
            };
            if is_well_formed(condition) && self.holds(condition) {
                let metas = conditional.iter().flat_map(|piece| syn::parse2(tokens::join(piece)));
                pending.extend(metas.rev().map(|meta| Attribute { meta, ..attr.clone() }));
            } else if is_cfg {
                return false;
            }
        }
        true
    }

    /// Makes `input` what the compiler would hand to a derive.
    pub fn apply_throughout(&mut self, input: &mut DeriveInput) {
        self.apply(&mut input.attrs);
        match &mut input.data {
            Data::Enum(data) => retain(&mut data.variants, |variant| {
                let is_on = self.apply(&mut variant.attrs);
                if is_on {
                    self.apply_to_fields(&mut variant.fields);
                }
                is_on
            }),
            Data::Struct(data) => self.apply_to_fields(&mut data.fields),
            Data::Union(_) => {}
        }
    }

    fn apply_to_fields(&mut self, fields: &mut Fields) {
        let list = match fields {
            Fields::Named(fields) => &mut fields.named,
            Fields::Unnamed(fields) => &mut fields.unnamed,
            Fields::Unit => return,
        };
        retain(list, |field| self.apply(&mut field.attrs));
    }
}

fn retain<T, P: Default>(list: &mut Punctuated<T, P>, keep: impl FnMut(&mut T) -> bool) {
    let mut items = Vec::from_iter(std::mem::take(list));
    items.retain_mut(keep);
    *list = items.into_iter().collect();
}

fn has_unusual_name(condition: &str) -> bool {
    const USUAL: &str = "all any not feature test doc debug_assertions unix windows true false";
    let outside_quotes = condition.split('"').step_by(2);
    let mut names = outside_quotes.flat_map(|text| text.split(['(', ')', ',', '=', ' ', '\n']));
    names.any(|name| !name.is_empty() && !name.starts_with("target_") && !lists(USUAL, name))
}

/// A malformed condition is left to the real build to report, so it is not put to the compiler.
fn is_well_formed(condition: &[TokenTree]) -> bool {
    match condition {
        [TokenTree::Ident(_)] => true,
        [TokenTree::Ident(_), equals, value] => {
            tokens::is_punct(equals, '=') && tokens::string(std::slice::from_ref(value)).is_some()
        }
        [TokenTree::Ident(operator), group] => tokens::inside(group, Delimiter::Parenthesis)
            .map(tokens::split_at_commas)
            .is_some_and(|operands| {
                (operator == "all" || operator == "any" || operator == "not" && operands.len() == 1)
                    && operands.iter().all(|operand| is_well_formed(operand))
            }),
        _ => false,
    }
}
