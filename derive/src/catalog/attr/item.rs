//! One key with what follows it.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::keys::Key;
use crate::diagnostics::Errors;
use crate::tokens;

/// A value, with the token to underline if it turns out to be wrong.
#[derive(Clone, Copy)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

/// One `key`, `key = value` or `key(..)`.
pub(super) struct Item {
    pub key: &'static Key,
    pub span: Span,
    /// All that follows the key.
    pub rest: Vec<TokenTree>,
}

impl Item {
    /// Reports that the item has not the form that its key needs.
    pub(super) fn malformed<T>(&self, expected: &str, errors: &mut Errors) -> Option<T> {
        let Key { name, usage } = self.key;
        let message = format!("`{name}` takes {expected}, as in `{usage}`");
        match self.value().unwrap_or(&self.rest) {
            [] => errors.at(self.span, message),
            wrong => errors.on(tokens::join(wrong), message),
        }
        None
    }

    /// What follows the `=`.
    pub(super) fn value(&self) -> Option<&[TokenTree]> {
        let (equals, value) = self.rest.split_first()?;
        tokens::is_punct(equals, '=').then_some(value)
    }

    /// Reads the value with `parse`, which returns `None` if it is not what is `expected`.
    pub(super) fn parse<T>(
        &self,
        expected: &str,
        errors: &mut Errors,
        parse: impl FnOnce(&[TokenTree]) -> Option<T>,
    ) -> Option<At<T>> {
        let Some(value) = self.value() else { return self.malformed(expected, errors) };
        match (parse(value), value) {
            (Some(parsed), _) => Some(At { value: parsed, span: tokens::last_span(value) }),
            (None, [TokenTree::Literal(_), TokenTree::Ident(next), ..]) => {
                errors.at(next.span(), format!("expected a comma before `{next}`"));
                None
            }
            (None, _) => self.malformed(expected, errors),
        }
    }

    /// A key without a value. It counts as set even if it has one.
    pub(super) fn flag(&self, errors: &mut Errors) -> Option<Span> {
        if !self.rest.is_empty() {
            let name = self.key.name;
            errors.on(tokens::join(&self.rest), format!("`{name}` takes no value; write `{name}`"));
        }
        Some(self.span)
    }

    pub(super) fn string(&self, errors: &mut Errors) -> Option<At<String>> {
        self.parse("a string literal", errors, tokens::string)
    }

    /// The pieces between the commas of `key(..)`.
    pub(super) fn list(&self, errors: &mut Errors) -> Vec<Vec<TokenTree>> {
        let inside = match self.rest.as_slice() {
            [group] => tokens::inside(group, Delimiter::Parenthesis),
            _ => None,
        };
        let pieces = inside.map(tokens::split_at_commas).filter(|pieces| !pieces.is_empty());
        pieces.or_else(|| self.malformed("a list in parentheses", errors)).unwrap_or_default()
    }

    /// The `name = value` pairs of `key(..)`, as `parse` reads them.
    pub(super) fn pairs<T>(
        &self,
        errors: &mut Errors,
        parse: impl Fn(&[TokenTree]) -> Option<T>,
    ) -> Vec<(At<String>, At<T>)> {
        let pair = |piece: &[TokenTree]| {
            let (name, [equals, value @ ..]) = piece.split_at_checked(1)? else { return None };
            let text = tokens::word(name).or_else(|| tokens::string(name))?;
            let parsed = parse(value).filter(|_| tokens::is_punct(equals, '='))?;
            let name = At { value: text, span: tokens::last_span(name) };
            Some((name, At { value: parsed, span: tokens::last_span(value) }))
        };
        let mut pairs = Vec::new();
        for piece in self.list(errors) {
            match pair(&piece) {
                Some(pair) => pairs.push(pair),
                None => {
                    let Key { name, usage } = self.key;
                    let message = format!("`{name}` takes names with values, as in `{usage}`");
                    errors.on(tokens::join(&piece), message);
                }
            }
        }
        pairs
    }
}
