//! The key `sets`.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::item::Item;
use crate::diagnostics::Errors;
use crate::tokens;

/// `FindError(NotFound, ..Auth)`.
pub struct SetKey {
    pub name: Ident,
    pub members: Vec<SetMember>,
}

pub enum SetMember {
    Variant(Ident),
    /// All variants of another set.
    Set(Ident),
}

pub(super) fn parse(item: &Item, errors: &mut Errors) -> Vec<SetKey> {
    let mut sets = Vec::new();
    for piece in item.list(errors) {
        let parts = match piece.as_slice() {
            [name, members] => type_name(name).zip(tokens::inside(members, Delimiter::Parenthesis)),
            _ => None,
        };
        let Some((name, written)) = parts else {
            let message = format!("a set is a name with its variants, as in `{}`", item.key.usage);
            errors.on(tokens::join(&piece), message);
            continue;
        };
        let mut members = Vec::new();
        for member in tokens::split_at_commas(written) {
            match member.as_slice() {
                [TokenTree::Ident(variant)] => members.push(SetMember::Variant(variant.clone())),
                [dots @ .., TokenTree::Ident(set)]
                    if dots.len() == 2 && dots.iter().all(|dot| tokens::is_punct(dot, '.')) =>
                {
                    members.push(SetMember::Set(set.clone()));
                }
                _ => errors.on(
                    tokens::join(&member),
                    "a set takes variants' bare names and other sets, as in `Get(NotFound, ..Auth)`",
                ),
            }
        }
        sets.push(SetKey { name, members });
    }
    sets
}

/// An identifier that is no keyword.
fn type_name(token: &TokenTree) -> Option<Ident> {
    syn::parse2(token.clone().into()).ok()
}
