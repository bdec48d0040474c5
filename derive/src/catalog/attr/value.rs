//! The values that keys in more than one place take.

use proc_macro2::{TokenStream, TokenTree};

use super::item::{At, Item};
use crate::diagnostics::{self, Errors};
use crate::{text, tokens};

/// The largest integer that every JSON reader keeps exact (RFC 7493, 2.2).
const LARGEST_NUMERIC_CODE: u128 = (1 << 53) - 1;

#[derive(Clone)]
pub struct Code {
    /// For a number, its digits.
    pub text: String,
    pub is_numeric: bool,
}

impl Code {
    pub(super) fn parse(value: &[TokenTree]) -> Option<Self> {
        let text = tokens::string(value).map(|text| Self { text, is_numeric: false });
        let number = |number: i128| Self { text: number.to_string(), is_numeric: true };
        text.or_else(|| tokens::integer(value).map(number))
    }
}

pub(super) fn valid_code(code: At<Code>, errors: &mut Errors) -> Option<At<Code>> {
    let Code { text, is_numeric } = &code.value;
    let is_huge = |number: i128| number.unsigned_abs() > LARGEST_NUMERIC_CODE;
    let mistake = if text.is_empty() {
        "a code cannot be empty; write one such as \"not_found\""
    } else if text.split(' ').any(|word| word.is_empty() || has_blank(word)) {
        "a code holds no control characters, and no whitespace but one space between two words; \
         remove the rest"
    } else if *is_numeric && text.parse().is_ok_and(is_huge) {
        "JavaScript clients cannot read a number this large exactly; write the code as a string"
    } else {
        return Some(code);
    };
    errors.at(code.span, mistake);
    None
}

pub(super) fn has_blank(text: &str) -> bool {
    text.chars().any(|character| character.is_whitespace() || character.is_control())
}

/// Looks `word` up among the `choices` for a `what`.
pub(super) fn choose<T: Copy>(
    word: &At<String>,
    what: &str,
    choices: &[(&str, T)],
    errors: &mut Errors,
) -> Option<At<T>> {
    let choice = choices.iter().find(|(name, _)| *name == word.value);
    if choice.is_none() {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        errors.at(word.span, diagnostics::unknown(what, &word.value, &names));
    }
    choice.map(|&(_, value)| At { value, span: word.span })
}

pub(super) fn path(item: &Item, errors: &mut Errors) -> Option<TokenStream> {
    let parse = |value: &[_]| {
        let stream = tokens::join(value);
        let path = syn::parse::Parser::parse2(syn::Path::parse_mod_style, stream.clone());
        path.is_ok().then_some(stream)
    };
    let path = item.parse("a path without quotes", errors, parse).map(|path| path.value);
    // serde's habit of quoting paths is an error, but what was meant is clear.
    path.or_else(|| {
        let quoted: TokenStream = tokens::string(item.value()?)?.parse().ok()?;
        parse(&Vec::from_iter(quoted))
    })
}

pub(super) fn tags(item: &Item, errors: &mut Errors) -> Vec<(String, String)> {
    let mut tags: Vec<(String, String)> = Vec::new();
    for (name, value) in item.pairs(errors, tokens::string) {
        if tags.iter().any(|(earlier, _)| *earlier == name.value) {
            errors.at(name.span, format!("the tag `{}` is given twice; remove one", name.value));
        } else {
            tags.push((name.value, value.value));
        }
    }
    tags
}

pub(super) fn valid_header_name(name: At<String>, errors: &mut Errors) -> Option<String> {
    let remedy = match name.value.to_ascii_lowercase().as_str() {
        invalid if !text::is_header_name(invalid) => {
            "is not a header's name; use letters, digits and hyphens, as in \"X-Quota\""
        }
        "retry-after" => "is set by `retry_after`; use that key, so that retry decisions see it",
        "content-type" => "is set by the envelope; use `#[content_type = \"...\"]` in `envelope!`",
        "content-length" | "content-encoding" | "transfer-encoding" => {
            "is set by the server, which frames the body; remove it"
        }
        _ => return Some(name.value),
    };
    errors.at(name.span, format!("{:?} {remedy}", name.value));
    None
}

pub(super) fn valid_detail_key(key: At<String>, errors: &mut Errors) -> Option<At<String>> {
    if key.value.is_empty() {
        errors.at(key.span, "a detail's key cannot be empty; name it, as in `detail = \"id\"`");
        return None;
    }
    Some(key)
}
