//! Reading `#[api_error(..)]`.

mod keys;
mod on_enum;
mod on_field;
mod on_variant;
mod value;

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::{Attribute, Meta};

pub use on_enum::{Backoff, EnumAttrs};
pub use on_field::FieldAttrs;
pub use on_variant::{Fallback, VariantAttrs};
pub use value::Code;

use crate::diagnostics::{self, Errors};
use crate::tokens;
use keys::{Key, Place};

/// A value, with the token to underline if it turns out to be wrong.
#[derive(Clone, Copy)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

/// One `key`, `key = value` or `key(..)`.
struct Item {
    key: &'static Key,
    span: Span,
    /// All that follows the key.
    rest: Vec<TokenTree>,
}

/// The keys that were written on one item, valid or not.
#[derive(Default)]
pub struct Written {
    pub keys: Vec<At<&'static str>>,
    /// Keys that belong on another kind of item.
    pub misplaced: Vec<&'static str>,
    /// Whether something could not be read at all, and so might have been any key.
    pub has_unreadable: bool,
}

impl Written {
    pub fn span_of(&self, name: &str) -> Option<Span> {
        self.keys.iter().find(|key| key.value == name).map(|key| key.span)
    }

    pub fn has(&self, name: &str) -> bool {
        self.span_of(name).is_some()
    }
}

/// Calls `read` once for each key.
fn read_items(
    attrs: &[Attribute],
    place: Place,
    errors: &mut Errors,
    read: &mut dyn FnMut(&Item, &mut Errors),
) -> Written {
    let mut written = Written::default();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("api_error")) {
        let Meta::List(list) = &attr.meta else {
            let example = place.keys()[0].usage;
            errors.on(&attr.meta, format!("keys go in parentheses: `#[api_error({example})]`"));
            written.has_unreadable = true;
            continue;
        };
        for piece in tokens::split_at_commas(list.tokens.clone()) {
            read_item(piece, place, &mut written, errors, read);
        }
    }
    written
}

fn read_item(
    mut piece: Vec<TokenTree>,
    place: Place,
    written: &mut Written,
    errors: &mut Errors,
    read: &mut dyn FnMut(&Item, &mut Errors),
) {
    let Some(TokenTree::Ident(ident)) = piece.first() else {
        let example = place.keys()[0].usage;
        errors.on(tokens::join(&piece), format!("expected a key, as in `{example}`"));
        written.has_unreadable = true;
        return;
    };
    let (name, span) = (tokens::name_of(ident), ident.span());
    piece.remove(0);

    if let Some(key) = place.find(&name) {
        if written.has(key.name) {
            return errors.at(span, format!("`{name}` is given twice; remove one"));
        }
        written.keys.push(At { value: key.name, span });
        let before = errors.count();
        read(&Item { key, span, rest: piece }, errors);
        // A missing comma hides the next key in this one's value.
        written.has_unreadable |= errors.count() > before;
    } else if let Some((key, homes)) = Place::homes_of(&name) {
        errors.at(span, format!("`{name}` does not go on {place}; move it to {homes}"));
        written.misplaced.push(key.name);
    } else {
        let names: Vec<_> = place.keys().iter().map(|key| key.name).collect();
        errors.at(span, diagnostics::unknown("key", &name, &names));
        written.has_unreadable = true;
        // Going on as if the guess had been written keeps its absence from causing more errors.
        let guess = diagnostics::nearest(&name, &names).and_then(|guess| place.find(guess));
        if let Some(key) = guess.filter(|key| !written.has(key.name)) {
            read(&Item { key, span, rest: piece }, &mut Errors::default());
        }
    }
}

impl Item {
    /// Reports that the item has not the form that its key needs.
    fn malformed<T>(&self, expected: &str, errors: &mut Errors) -> Option<T> {
        let Key { name, usage } = self.key;
        let message = format!("`{name}` takes {expected}, as in `{usage}`");
        match self.value().unwrap_or(&self.rest) {
            [] => errors.at(self.span, message),
            wrong => errors.on(tokens::join(wrong), message),
        }
        None
    }

    /// What follows the `=`.
    fn value(&self) -> Option<&[TokenTree]> {
        let (equals, value) = self.rest.split_first()?;
        tokens::is_punct(equals, '=').then_some(value)
    }

    /// Reads the value with `parse`, which returns `None` if it is not what is `expected`.
    fn parse<T>(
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
    fn flag(&self, errors: &mut Errors) -> Option<Span> {
        if !self.rest.is_empty() {
            let name = self.key.name;
            errors.on(tokens::join(&self.rest), format!("`{name}` takes no value; write `{name}`"));
        }
        Some(self.span)
    }

    fn string(&self, errors: &mut Errors) -> Option<At<String>> {
        self.parse("a string literal", errors, tokens::string)
    }

    /// The pieces between the commas of `key(..)`.
    fn list(&self, errors: &mut Errors) -> Vec<Vec<TokenTree>> {
        let inside = match self.rest.as_slice() {
            [group] => tokens::inside(group, Delimiter::Parenthesis),
            _ => None,
        };
        let pieces = inside.map(tokens::split_at_commas).filter(|pieces| !pieces.is_empty());
        pieces.or_else(|| self.malformed("a list in parentheses", errors)).unwrap_or_default()
    }

    /// The `name = value` pairs of `key(..)`, as `parse` reads them.
    fn pairs<T>(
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
