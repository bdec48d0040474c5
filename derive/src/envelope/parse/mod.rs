//! From tokens to declarations.

mod head;
mod slots;
mod values;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, Token};

use self::values::ValueParser;
use super::model::{Envelope, Value};
use crate::diagnostics::Errors;
use crate::tokens;

/// Returns the runtime's path, and the declarations before the first that cannot be read at all.
pub fn envelopes(input: TokenStream, errors: &mut Errors) -> (TokenStream, Vec<Envelope>) {
    let mut input = input.into_iter();
    let runtime = input.next().and_then(|path| tokens::inside(&path, Delimiter::Parenthesis));
    let mut envelopes = Vec::new();
    let parser = |input: ParseStream<'_>| {
        while envelopes.is_empty() || !input.is_empty() {
            envelopes.push(envelope(input, errors)?);
        }
        Ok(())
    };
    if let Err(error) = parser.parse2(input.collect()) {
        let usage = "an envelope is declared as `pub struct Name { \"key\": code, .. }`";
        errors.at(error.span(), format!("{error}; {usage}"));
    }
    (runtime.unwrap_or_default(), envelopes)
}

fn envelope(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Envelope> {
    let (of_head, attrs): (Vec<_>, _) =
        input.call(Attribute::parse_outer)?.into_iter().partition(head::reads);
    let visibility = input.parse()?;
    input.parse::<Token![struct]>()?;
    let ident: Ident = input.parse()?;
    let body = body(input)?;

    let before = errors.count();
    let head = head::head(&of_head, errors);
    let mut root = root(&body, errors).unwrap_or(Value::Null);
    let is_incomplete = errors.count() > before;
    if is_incomplete {
        // The part that was left out may have held the code, without which `decode` is an error.
        root = Value::Array(vec![root, Value::Slot("code")]);
    }
    Ok(Envelope { attrs, visibility, ident, head, root, is_incomplete })
}

/// The group after the struct's name.
fn body(input: ParseStream<'_>) -> syn::Result<TokenTree> {
    let body: TokenTree = input.parse()?;
    match tokens::split_at_commas(body.into()).concat().as_slice() {
        [TokenTree::Group(group)] => {
            input.parse::<Option<Token![;]>>()?;
            Ok(group.clone().into())
        }
        other => Err(syn::Error::new(tokens::last_span(other), "expected `{`, `[` or `(`")),
    }
}

fn root(body: &TokenTree, errors: &mut Errors) -> Option<Value> {
    let mut reader = ValueParser::new(errors);
    let whole = std::slice::from_ref(body);
    match tokens::inside(body, Delimiter::Parenthesis).map(tokens::split_at_commas).as_deref() {
        None => reader.value(whole),
        Some([value]) => reader.value(value),
        Some(_) => reader.fail(whole, "a body is one value, as in `struct Name(message);`"),
    }
}
