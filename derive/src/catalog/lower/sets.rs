//! From the names in `sets` to variants.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::{Data, DeriveInput};

use crate::catalog::attr::{SetKey, SetMember};
use crate::catalog::model::{Set, Variant};
use crate::diagnostics::{self, Errors};
use crate::tokens;

pub(super) fn lower(
    input: &DeriveInput,
    keys: Vec<SetKey>,
    variants: &[Variant<'_>],
    errors: &mut Errors,
) -> Vec<Set> {
    let Some(first) = keys.first() else { return Vec::new() };
    if !input.generics.params.is_empty() {
        let message = "a generic enum has no sets, as a set need not use each parameter; \
                       remove `sets`, and name an endpoint's errors with `subset!`";
        errors.at(first.name.span(), message);
        return Vec::new();
    }
    let names: Vec<_> = variants.iter().map(|variant| variant.name.as_str()).collect();
    let positions: HashMap<_, _> = names.iter().copied().zip(0..).collect();
    let set_names: Vec<_> = keys.iter().map(|key| tokens::name_of(&key.name)).collect();
    let mut conditional = None;
    let mut sets: Vec<Draft> = Vec::new();
    for SetKey { name: set, members: written } in keys {
        if set == input.ident || sets.iter().any(|earlier| earlier.name == set) {
            errors.at(set.span(), format!("the name `{set}` is taken; give this set another"));
            continue;
        }
        let (mut members, mut guesses, mut included) = (Vec::new(), Vec::new(), Vec::new());
        for member in written {
            let member = match member {
                SetMember::Variant(variant) => variant,
                SetMember::Set(other) => {
                    included.push((members.len(), other));
                    continue;
                }
            };
            let name = tokens::name_of(&member);
            match positions.get(name.as_str()) {
                Some(position) if members.contains(position) => {
                    errors.at(member.span(), format!("`{set}` names `{name}` twice; remove one"));
                }
                Some(&position) => members.push(position),
                None => {
                    let guess = diagnostics::nearest(&name, &names);
                    let is_switched_off = match conditional.get_or_insert_with(|| under_cfg(input))
                    {
                        Some(conditional) => conditional.contains(&name),
                        None => guess.is_none() && !set_names.contains(&name),
                    };
                    if is_switched_off {
                        continue;
                    }
                    let remedy = match guess {
                        _ if set_names.contains(&name) => {
                            format!("to include that set, write `..{name}`")
                        }
                        Some(guess) => format!("did you mean `{guess}`?"),
                        None => "name one of its variants".to_owned(),
                    };
                    let message = format!("`{}` has no variant `{name}`; {remedy}", input.ident);
                    errors.at(member.span(), message);
                    guesses.extend(guess.map(|guess| positions[guess]));
                }
            }
        }
        // With the guess in the set, its uses add no errors.
        for guess in guesses {
            if !members.contains(&guess) {
                members.push(guess);
            }
        }
        sets.push(Draft { name: set, members, included });
    }
    for position in 0..sets.len() {
        include_others(&mut sets, &mut vec![position], errors);
    }
    sets.into_iter().map(|Draft { name, members, .. }| Set { name, members }).collect()
}

/// A set that may still lack the variants of the sets that it includes.
struct Draft {
    name: Ident,
    members: Vec<usize>,
    /// Each `..Other`, with the number of variants that are written before it.
    included: Vec<(usize, Ident)>,
}

/// Completes the last set of `chain`, each of whose sets includes the next.
fn include_others(sets: &mut [Draft], chain: &mut Vec<usize>, errors: &mut Errors) {
    let Some(&this) = chain.last() else { return };
    // From the right, so that an insertion leaves the other positions as they are.
    for (at, name) in std::mem::take(&mut sets[this].included).into_iter().rev() {
        let Some(other) = find_set(sets, &name, errors) else { continue };
        if let Some(start) = chain.iter().position(|&open| open == other) {
            let steps = chain[start..].iter().chain([&other]).map(|&set| &sets[set].name);
            let steps =
                steps.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" includes ");
            errors.at(
                name.span(),
                format!("a set cannot include itself, but {steps}; remove `..{name}`"),
            );
            continue;
        }
        chain.push(other);
        include_others(sets, chain, errors);
        chain.pop();
        let members = sets[other].members.clone();
        sets[this].members.splice(at..at, members);
    }
    let mut seen = HashSet::new();
    sets[this].members.retain(|&member| seen.insert(member));
}

/// For a misspelt name it gives the set that was most likely meant, so that uses add no errors.
fn find_set(sets: &[Draft], wanted: &Ident, errors: &mut Errors) -> Option<usize> {
    let names: Vec<_> = sets.iter().map(|set| tokens::name_of(&set.name)).collect();
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let (name, position_of) =
        (tokens::name_of(wanted), |name| names.iter().position(|it| *it == name));
    position_of(name.as_str()).or_else(|| {
        errors.at(wanted.span(), diagnostics::unknown("set", &name, &names));
        position_of(diagnostics::nearest(&name, &names)?)
    })
}

/// The variants that have a `cfg`. A derive is not given those that are switched off, so only the
/// source tells one of them from a misspelling. It is `None` if the source does not show the
/// variants, as where a macro writes the enum.
fn under_cfg(input: &DeriveInput) -> Option<Vec<String>> {
    let Data::Enum(data) = &input.data else { return None };
    let source = data.brace_token.span.join().source_text()?;
    let braces = source.parse::<TokenStream>().ok()?.into_iter().next()?;
    let body = tokens::inside(&braces, Delimiter::Brace)?;
    if body.clone().into_iter().any(|token| tokens::is_punct(&token, '$')) {
        return None;
    }
    let is_cfg = |token: &TokenTree| {
        let name = tokens::inside(token, Delimiter::Bracket).and_then(|it| it.into_iter().next());
        matches!(name, Some(TokenTree::Ident(name)) if name == "cfg" || name == "cfg_attr")
    };
    let variants = tokens::split_at_commas(body);
    let name = |variant: &Vec<TokenTree>| variant.chunks(1).find_map(tokens::word);
    Some(variants.iter().filter(|variant| variant.iter().any(is_cfg)).filter_map(name).collect())
}
