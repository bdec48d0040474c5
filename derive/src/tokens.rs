//! Reading comma-separated tokens piece by piece, so that one bad piece does not hide the next.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::Lit;

/// The tokens between the commas. The invisible groups that `macro_rules!` puts around its
/// fragments are opened.
pub fn split_at_commas(stream: TokenStream) -> Vec<Vec<TokenTree>> {
    fn split(stream: TokenStream, done: &mut Vec<Vec<TokenTree>>, piece: &mut Vec<TokenTree>) {
        for token in stream {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    split(group.stream(), done, piece);
                }
                TokenTree::Punct(punct) if punct.as_char() == ',' && !piece.is_empty() => {
                    done.push(std::mem::take(piece));
                }
                token => piece.push(token),
            }
        }
    }

    let (mut done, mut piece) = (Vec::new(), Vec::new());
    split(stream, &mut done, &mut piece);
    if !piece.is_empty() {
        done.push(piece);
    }
    done
}

pub fn join(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// The inside of a group with this delimiter.
pub fn inside(token: &TokenTree, delimiter: Delimiter) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group.stream()),
        _ => None,
    }
}

pub fn string(tokens: &[TokenTree]) -> Option<String> {
    let [TokenTree::Literal(literal)] = tokens else { return None };
    match Lit::new(literal.clone()) {
        Lit::Str(text) if text.suffix().is_empty() => Some(text.value()),
        _ => None,
    }
}

/// A whole number; one beyond `i128` is given as the nearest that fits.
pub fn integer(tokens: &[TokenTree]) -> Option<i128> {
    match tokens {
        [minus, rest @ ..] if is_punct(minus, '-') && rest.len() == 1 => {
            integer(rest).map(i128::saturating_neg)
        }
        [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
            Lit::Int(number) => Some(number.base10_digits().parse().unwrap_or(i128::MAX)),
            _ => None,
        },
        _ => None,
    }
}

/// The name of an identifier, without `r#`.
pub fn word(tokens: &[TokenTree]) -> Option<String> {
    let [TokenTree::Ident(ident)] = tokens else { return None };
    Some(name_of(ident))
}

pub fn name_of(ident: &syn::Ident) -> String {
    let name = ident.to_string();
    match name.strip_prefix("r#") {
        Some(unraw) => unraw.to_owned(),
        None => name,
    }
}

/// The span of the last token, which for a negative number is its digits.
pub fn last_span(tokens: &[TokenTree]) -> Span {
    tokens.last().map_or_else(Span::call_site, TokenTree::span)
}
