//! The key `example`: JSON, written as Rust tokens.

use proc_macro2::{Delimiter, TokenTree};
use syn::Lit;

use super::item::{At, Item};
use crate::diagnostics::Errors;
use crate::text::json_escaped;
use crate::tokens;

#[derive(Clone)]
pub enum Example {
    Null,
    Boolean(bool),
    /// With its digits.
    Integer(String),
    Number(f64),
    String(String),
    List(Vec<Self>),
    Object(Vec<(String, Self)>),
}

impl Example {
    pub fn to_json(&self) -> String {
        let quoted = |text: &str| format!("\"{}\"", json_escaped(text));
        match self {
            Self::Null => "null".to_owned(),
            Self::Boolean(value) => value.to_string(),
            Self::Integer(digits) => digits.clone(),
            Self::Number(number) => format!("{number:?}"),
            Self::String(text) => quoted(text),
            Self::List(items) => {
                format!("[{}]", items.iter().map(Self::to_json).collect::<Vec<_>>().join(","))
            }
            Self::Object(members) => {
                let member = |(key, value): &(String, Self)| quoted(key) + ":" + &value.to_json();
                format!("{{{}}}", members.iter().map(member).collect::<Vec<_>>().join(","))
            }
        }
    }
}

pub(super) fn parse(item: &Item, errors: &mut Errors) -> Option<At<Example>> {
    item.parse("a JSON value, with each key of an object once and in quotes", errors, value)
}

fn value(written: &[TokenTree]) -> Option<Example> {
    match written {
        [TokenTree::Ident(word)] if word == "null" => Some(Example::Null),
        [TokenTree::Ident(word)] => word.to_string().parse().ok().map(Example::Boolean),
        [TokenTree::Literal(_)] => {
            tokens::string(written).map(Example::String).or_else(|| number("", written))
        }
        [minus, digits @ ..] if tokens::is_punct(minus, '-') => number("-", digits),
        [TokenTree::Group(group)] => {
            let pieces = tokens::split_at_commas(group.stream());
            match group.delimiter() {
                Delimiter::Bracket => pieces
                    .iter()
                    .map(|piece| value(piece))
                    .collect::<Option<_>>()
                    .map(Example::List),
                Delimiter::Brace => object(&pieces),
                Delimiter::Parenthesis | Delimiter::None => None,
            }
        }
        _ => None,
    }
}

fn number(sign: &str, written: &[TokenTree]) -> Option<Example> {
    let [TokenTree::Literal(literal)] = written else { return None };
    let float = |digits: &str| {
        let number: f64 = format!("{sign}{digits}").parse().ok()?;
        number.is_finite().then_some(Example::Number(number))
    };
    match Lit::new(literal.clone()) {
        Lit::Int(whole) => Some(Example::Integer(format!("{sign}{}", whole.base10_digits()))),
        Lit::Float(number) => float(number.base10_digits()),
        _ => None,
    }
}

fn object(pieces: &[Vec<TokenTree>]) -> Option<Example> {
    let mut members: Vec<(String, Example)> = Vec::new();
    for piece in pieces {
        let (key, [colon, rest @ ..]) = piece.split_at_checked(1)? else { return None };
        let key = tokens::string(key).filter(|_| tokens::is_punct(colon, ':'))?;
        if members.iter().any(|(earlier, _)| *earlier == key) {
            return None;
        }
        members.push((key, value(rest)?));
    }
    Some(Example::Object(members))
}
