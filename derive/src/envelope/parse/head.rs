//! `#[content_type]`, `#[status]` and `#[header]`.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Meta};

use super::values::ValueParser;
use crate::diagnostics::Errors;
use crate::envelope::model::{Head, Key, Value};
use crate::{text, tokens};

const HEADER_USAGE: &str =
    "expected a name and a value, as in `#[header(\"x-error-code\" = code)]`";

/// Any other attribute is the struct's.
pub fn reads(attr: &Attribute) -> bool {
    ["content_type", "status", "header"].iter().any(|name| attr.path().is_ident(name))
}

pub fn head(attrs: &[Attribute], errors: &mut Errors) -> Head {
    let content_type = single(attrs, "content_type", errors)
        .and_then(|value| content_type(value, errors))
        .unwrap_or_else(|| "application/json".to_owned());
    let status_line = single(attrs, "status", errors).and_then(|value| status_line(value, errors));
    let mut headers = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("header")) {
        match &attr.meta {
            Meta::List(list) if !list.tokens.is_empty() => {
                let pairs = tokens::split_at_commas(list.tokens.clone());
                headers.extend(pairs.iter().filter_map(|pair| header(pair, errors)));
            }
            other => errors.on(other, HEADER_USAGE),
        }
    }
    Head { content_type, status_line, headers }
}

/// The value of an attribute that may be given once.
fn single(attrs: &[Attribute], name: &str, errors: &mut Errors) -> Option<TokenStream> {
    let mut given = attrs.iter().filter(|attr| attr.path().is_ident(name));
    let first = given.next()?;
    for repeated in given {
        errors.on(repeated.path(), format!("`{name}` is given twice; remove one"));
    }
    Some(match &first.meta {
        Meta::NameValue(pair) => pair.value.to_token_stream(),
        other => other.to_token_stream(),
    })
}

fn content_type(value: TokenStream, errors: &mut Errors) -> Option<String> {
    let given = tokens::string(&tokens::split_at_commas(value.clone()).concat());
    let given = given.filter(|given| is_media_type(given));
    if given.is_none() {
        errors.on(value, "expected a media type, as in `#[content_type = \"application/json\"]`");
    }
    given
}

fn is_media_type(text: &str) -> bool {
    let essence = text.split(';').next().unwrap_or_default().trim_end();
    let has_tokens = |(kind, subtype)| text::is_header_name(kind) && text::is_header_name(subtype);
    text::is_header_value(text) && essence.split_once('/').is_some_and(has_tokens)
}

fn status_line(value: TokenStream, errors: &mut Errors) -> Option<u16> {
    let message = match tokens::integer(&tokens::split_at_commas(value.clone()).concat()) {
        Some(empty @ (204 | 205)) => {
            format!("a {empty} has no body, so it cannot carry an error; use `#[status = 200]`")
        }
        Some(success @ 200..=299) => return u16::try_from(success).ok(),
        Some(400..=599) => "an envelope's `status` is a 2xx, such as `#[status = 200]`; an \
            error's own status goes in `#[api_error(status = ..)]`"
            .to_owned(),
        _ => "expected the number of a 2xx status, as in `#[status = 200]`".to_owned(),
    };
    errors.on(value, message);
    None
}

fn header(pair: &[TokenTree], errors: &mut Errors) -> Option<(Key, Value)> {
    let mut reader = ValueParser::new(errors);
    let (name, text, value) = match (pair, tokens::string(pair.get(..1)?)) {
        ([name, equals, value @ ..], Some(text))
            if tokens::is_punct(equals, '=') && !value.is_empty() =>
        {
            (name, text, value)
        }
        _ => return reader.fail(pair, HEADER_USAGE),
    };
    if let Some(objection) = objection_to_name(&text) {
        return reader.fail(&pair[..1], format!("{text:?} {objection}"));
    }
    let parsed = reader.value(value)?;
    if let Some(objection) = parsed.walk().into_iter().find_map(objection_to_value) {
        return reader.fail(value, objection);
    }
    Some((Key { text, span: name.span() }, parsed))
}

fn objection_to_name(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        _ if !text::is_header_name(name) => {
            "is not a header's name; use letters, digits and `-`, as in \"x-error-code\""
        }
        "retry-after" => "is sent with each error that has a `retry_after`; remove it",
        "content-type" => "has an attribute of its own; use `#[content_type = \"...\"]`",
        "content-length" | "content-encoding" | "content-range" | "transfer-encoding"
        | "trailer" => "is set by the server, which frames the body; remove it",
        _ => return None,
    })
}

fn objection_to_value(value: &Value) -> Option<&'static str> {
    match value {
        Value::String(text) if !text::is_header_value(text) => {
            Some("a header's value takes visible ASCII, spaces and tabs only")
        }
        Value::String(_) | Value::Slot(_) | Value::Tag(_) | Value::Detail(_) | Value::Else(_) => {
            None
        }
        _ => Some("a header takes a slot such as `code`, a `tag(\"..\")` or a string in quotes"),
    }
}
