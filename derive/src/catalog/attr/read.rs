//! Finding the keys in an item's attributes.

use proc_macro2::{Span, TokenTree};
use syn::{Attribute, Meta};

use super::item::{At, Item};
use super::keys::KeyPosition;
use super::with;
use crate::diagnostics::{self, Errors};
use crate::tokens;

/// The keys that were written on one item, valid or not.
#[derive(Default, Clone)]
pub struct WrittenKeys {
    pub keys: Vec<At<&'static str>>,
    /// Keys that belong on another kind of item.
    pub misplaced: Vec<&'static str>,
    /// Whether something could not be read at all, and so might have been any key.
    pub has_unreadable: bool,
}

impl WrittenKeys {
    pub fn span_of(&self, name: &str) -> Option<Span> {
        self.keys.iter().find(|key| key.value == name).map(|key| key.span)
    }

    pub fn has(&self, name: &str) -> bool {
        self.span_of(name).is_some()
    }

    pub fn has_other_than(&self, names: &[&str]) -> bool {
        self.has_unreadable
            || !self.misplaced.is_empty()
            || self.keys.iter().any(|key| !names.contains(&key.value))
    }
}

/// Calls `read` once for each key.
pub(super) fn read_items(
    attrs: &[Attribute],
    place: KeyPosition,
    errors: &mut Errors,
    read: &mut dyn FnMut(&Item, &mut Errors),
) -> WrittenKeys {
    let mut written = WrittenKeys::default();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("api_error")) {
        let Meta::List(list) = &attr.meta else {
            let example = place.example();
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
    place: KeyPosition,
    written: &mut WrittenKeys,
    errors: &mut Errors,
    read: &mut dyn FnMut(&Item, &mut Errors),
) {
    let Some(TokenTree::Ident(ident)) = piece.first() else {
        let example = place.example();
        errors.on(tokens::join(&piece), format!("expected a key, as in `{example}`"));
        written.has_unreadable = true;
        return;
    };
    let (name, span) = (tokens::name_of(ident), ident.span());
    piece.remove(0);

    let is_computed = with::arguments(&name, &piece).is_some();
    if is_computed && !place.is_field() {
        let message = format!(
            "`{name}(with = ..)` does not go on {place}; move it to the field that the function takes"
        );
        errors.at(span, message);
        written.has_unreadable = true;
    } else if let Some(key) = place.find(&name) {
        // Each `sets` declares further types, and may stand under a `cfg_attr` of its own.
        let may_repeat = key.name == "sets" || is_computed && with::takes_name(key.name);
        if written.has(key.name) && !may_repeat {
            return errors.at(span, format!("`{name}` is given twice; remove one"));
        }
        // A computed detail or header leaves the key free for the field itself.
        let value = if is_computed && may_repeat { "with" } else { key.name };
        written.keys.push(At { value, span });
        let before = errors.count();
        read(&Item { key, span, rest: piece }, errors);
        // A missing comma hides the next key in this one's value.
        written.has_unreadable |= errors.count() > before;
    } else if let Some((key, remedy)) = place.remedy_for(&name) {
        errors.at(span, format!("`{name}` does not go on {place}; {remedy}"));
        written.misplaced.push(key.name);
    } else {
        let names = place.names();
        let (message, guess) = match place.counterpart_of(&name) {
            Some((remedy, key)) => (format!("unknown key `{name}`; {remedy}"), key),
            None => {
                (diagnostics::unknown("key", &name, &names), diagnostics::nearest(&name, &names))
            }
        };
        errors.at(span, message);
        written.has_unreadable = true;
        // Going on as if the guess had been written keeps its absence from causing more errors.
        let guess = guess.and_then(|guess| place.find(guess));
        if let Some(key) = guess.filter(|key| !written.has(key.name)) {
            read(&Item { key, span, rest: piece }, &mut Errors::default());
        }
    }
}
