//! A field's key in the form `key(name = "..", example = .., with = function)`.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::example::{self, Example};
use super::item::{At, Item};
use super::keys::Key;
use super::value;
use crate::diagnostics::{self, Errors};
use crate::tokens;

/// The keys that can take their value from a function.
pub(super) const COMPUTABLE: [&str; 6] =
    ["detail", "header", "issues", "message", "retry_after", "status"];

const NAME: &Key = &Key { name: "name", usage: "name = \"errno\"" };
const EXAMPLE: &Key = &Key { name: "example", usage: "example = 7" };

/// A value that a function computes from a field.
pub struct Computed {
    /// One of [`COMPUTABLE`].
    pub key: At<&'static str>,
    /// The key of a detail, or the name of a header.
    pub name: Option<At<String>>,
    pub example: Option<At<Example>>,
    pub function: Function,
    /// Whether the field itself is marked with the same key further left.
    pub follows_plain: bool,
}

#[derive(Clone)]
pub struct Function {
    /// Empty where the function cannot be compiled, as in a build script.
    pub tokens: TokenStream,
    pub is_closure: bool,
    /// Where a result of the wrong type is reported.
    pub span: Span,
}

/// What stands in the parentheses, if the item is a computable key with parentheses.
pub(super) fn arguments(name: &str, rest: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let [group] = rest else { return None };
    let inside = tokens::inside(group, Delimiter::Parenthesis)?;
    COMPUTABLE.contains(&name).then(|| inside.into_iter().collect())
}

pub(super) fn parse(item: &Item, arguments: &[TokenTree], errors: &mut Errors) -> Option<Computed> {
    let key = item.key.name;
    // A closure may have commas of its own, so it takes all that follows `with`.
    let with = (0..arguments.len()).find(|&at| starts_argument(arguments, at, &["with"]));
    let (before, with) = arguments.split_at(with.unwrap_or(arguments.len()));

    let errors_before = errors.count();
    let known: &[&Key] = if takes_name(key) { &[NAME, EXAMPLE] } else { &[EXAMPLE] };
    let (mut name, mut example, mut seen) = (None, None, Vec::new());
    for piece in tokens::split_at_commas(tokens::join(before)) {
        let (first, rest) = piece.split_at(1);
        let (word, span) = (tokens::word(first).unwrap_or_default(), tokens::last_span(first));
        let Some(&argument) = known.iter().find(|known| known.name == word) else {
            let choices = Vec::from_iter(known.iter().map(|known| known.name).chain(["with"]));
            let is_argument = rest.first().is_some_and(|token| tokens::is_punct(token, '='));
            let message = match is_argument {
                true => diagnostics::unknown("argument", &word, &choices),
                false => needs_function(key),
            };
            errors.at(span, message);
            continue;
        };
        let argument = Item { key: argument, span, rest: rest.to_vec() };
        if seen.contains(&word) {
            errors.at(span, format!("`{word}` is given twice; remove one"));
        } else if word == "name" {
            name = argument.string(errors).and_then(|name| valid_name(key, name, errors));
        } else {
            example = example::parse(&argument, errors);
        }
        seen.push(word);
    }
    if errors.count() > errors_before {
        return None;
    }
    let Some((word, after)) = with.split_first() else {
        errors.at(item.span, needs_function(key));
        return None;
    };
    let function = function(word.span(), after, errors)?;
    if key == "header" && name.is_none() {
        errors.at(item.span, format!("a header needs a name, as in `{}`", usage(key)));
        return None;
    }
    let key = At { value: key, span: item.span };
    Some(Computed { key, name, example, function, follows_plain: false })
}

pub(super) fn takes_name(key: &str) -> bool {
    matches!(key, "detail" | "header")
}

fn valid_name(key: &str, name: At<String>, errors: &mut Errors) -> Option<At<String>> {
    let span = name.span;
    match key {
        "header" => value::valid_header_name(name, errors).map(|value| At { value, span }),
        _ => value::valid_detail_key(name, errors),
    }
}

fn usage(key: &str) -> String {
    match key {
        "header" => "header(name = \"Link\", with = Error::link)".to_owned(),
        "detail" => "detail(name = \"errno\", with = Error::errno)".to_owned(),
        _ => format!("{key}(with = Error::{key})"),
    }
}

fn needs_function(key: &str) -> String {
    let plain = match key {
        "header" => "header = \"Link\"",
        "detail" => "detail = \"name\"",
        _ => key,
    };
    format!(
        "`{key}(..)` needs a function of the field, as in `{}`; to send the field itself, write \
         `{plain}`",
        usage(key),
    )
}

/// Whether one of `names` stands at `at`, at the start or after a comma.
fn starts_argument(arguments: &[TokenTree], at: usize, names: &[&str]) -> bool {
    (at == 0 || tokens::is_punct(&arguments[at - 1], ','))
        && tokens::word(&arguments[at..=at]).is_some_and(|word| names.contains(&word.as_str()))
}

/// `after` is what follows the word `with`.
fn function(with: Span, after: &[TokenTree], errors: &mut Errors) -> Option<Function> {
    let written = match after {
        [equals, written @ .., comma] if tokens::is_punct(comma, ',') => Some((equals, written)),
        other => other.split_first(),
    };
    let written = written.filter(|(equals, _)| tokens::is_punct(equals, '='));
    let written = written.map_or(&[][..], |(_, written)| written);
    let is_later_argument = |&at: &usize| {
        starts_argument(written, at, &["name", "example", "with"])
            && written.get(at + 1).is_some_and(|next| tokens::is_punct(next, '='))
    };
    if let Some(at) = (1..written.len()).find(is_later_argument) {
        let remedy = match written[at].to_string().as_str() {
            "with" => "remove one of the two".to_owned(),
            later => format!("move `{later}` before it"),
        };
        errors.at(written[at].span(), format!("`with` comes last in its parentheses; {remedy}"));
        return None;
    }

    let stream = tokens::join(written);
    let first = tokens::split_at_commas(stream.clone()).concat().into_iter().next();
    let is_closure = first.as_ref().is_some_and(|first| match first {
        TokenTree::Ident(word) => word == "move",
        other => tokens::is_punct(other, '|'),
    });
    let span = first.as_ref().map_or(with, TokenTree::span);
    if is_closure || syn::parse2::<syn::ExprPath>(stream.clone()).is_ok() {
        return Some(Function { tokens: stream, is_closure, span });
    }
    errors.at(
        span,
        "`with` takes a function's path without quotes or parentheses, as in `with = Error::errno`, \
         or a closure, as in `with = |error| error.errno`",
    );
    None
}
