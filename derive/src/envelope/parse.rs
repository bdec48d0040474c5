//! From tokens to declarations.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, Lit, Meta, Token};

use super::model::{Envelope, ISSUE_SLOTS, Key, Member, SLOTS, Value};
use crate::diagnostics::{self, Errors};
use crate::{text, tokens};

const SPREADS: &[&str] = &["details", "first_issue", "messages_by_field", "message_by_field"];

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
    let (content_types, attrs): (Vec<_>, _) = input
        .call(Attribute::parse_outer)?
        .into_iter()
        .partition(|attr| attr.path().is_ident("content_type"));
    let visibility = input.parse()?;
    input.parse::<Token![struct]>()?;
    let ident: Ident = input.parse()?;
    let body: TokenTree = input.parse()?;
    let body = tokens::split_at_commas(body.into()).concat();
    let is_body = |token: &TokenTree| {
        [Delimiter::Brace, Delimiter::Bracket]
            .iter()
            .any(|&kind| tokens::inside(token, kind).is_some())
    };
    if !body.first().is_some_and(is_body) {
        return Err(syn::Error::new(tokens::last_span(&body), "expected `{` or `[`"));
    }

    let content_type = content_type(&content_types, errors);
    let before = errors.count();
    let root = Reader { errors, is_in_issue: false }.value(&body).unwrap_or(Value::Null);
    let is_incomplete = errors.count() > before;
    Ok(Envelope { attrs, visibility, ident, content_type, root, is_incomplete })
}

fn content_type(attrs: &[Attribute], errors: &mut Errors) -> String {
    for repeated in attrs.iter().skip(1) {
        errors.on(repeated.path(), "`content_type` is given twice; remove one");
    }
    if let Some(attr) = attrs.first() {
        let value = match &attr.meta {
            Meta::NameValue(pair) => pair.value.to_token_stream(),
            other => other.to_token_stream(),
        };
        match tokens::string(&tokens::split_at_commas(value.clone()).concat()) {
            Some(given) if is_media_type(&given) => return given,
            _ => errors
                .on(value, "expected a media type, as in `#[content_type = \"application/json\"]`"),
        }
    }
    "application/json".to_owned()
}

fn is_media_type(text: &str) -> bool {
    let essence = text.split(';').next().unwrap_or_default().trim_end();
    let has_tokens = |(kind, subtype)| text::is_header_name(kind) && text::is_header_name(subtype);
    text::is_header_value(text) && essence.split_once('/').is_some_and(has_tokens)
}

struct Reader<'a> {
    errors: &'a mut Errors,
    is_in_issue: bool,
}

impl Reader<'_> {
    fn fail<T>(&mut self, tokens: &[TokenTree], message: impl std::fmt::Display) -> Option<T> {
        self.errors.on(tokens::join(tokens), message);
        None
    }

    fn members(&mut self, inside: TokenStream) -> Vec<Member> {
        tokens::split_at_commas(inside).iter().filter_map(|piece| self.member(piece)).collect()
    }

    /// The `{ .. }` after `issues` or `first_issue`.
    fn issue_members(&mut self, name: &[TokenTree], rest: &[TokenTree]) -> Option<Vec<Member>> {
        if let [group] = rest
            && let Some(inside) = tokens::inside(group, Delimiter::Brace)
        {
            return Some(Reader { errors: self.errors, is_in_issue: true }.members(inside));
        }
        let word = tokens::word(name)?;
        let usage = format!("{word} {{ \"field\": field, \"message\": message }}");
        self.fail(name, format!("`{word}` takes the members of an issue, as in `{usage}`"))
    }

    /// The `("text")` after `tag` or a spread by field.
    fn argument(&mut self, name: &[TokenTree], rest: &[TokenTree], example: &str) -> Option<Key> {
        if let [group] = rest
            && let Some(inside) = tokens::inside(group, Delimiter::Parenthesis)
            && let [argument] = tokens::split_at_commas(inside).as_slice()
            && let Some(text) = tokens::string(argument)
        {
            return Some(Key { text, span: tokens::last_span(argument) });
        }
        let word = tokens::word(name)?;
        self.fail(name, format!("`{word}` takes one string, as in `{word}(\"{example}\")`"))
    }

    fn member(&mut self, piece: &[TokenTree]) -> Option<Member> {
        if let [first, second, spread @ ..] = piece
            && tokens::is_punct(first, '.')
            && tokens::is_punct(second, '.')
            && !spread.is_empty()
        {
            return self.spread(spread);
        }
        let (name, mut rest) = piece.split_at_checked(1)?;
        let Some(text) = tokens::string(name) else {
            let example = tokens::word(name).unwrap_or_else(|| "key".to_owned());
            let message =
                format!("expected a key in quotes, as in `\"{example}\": ..`, or a spread");
            return self.fail(name, message);
        };
        let is_optional = rest.first().is_some_and(|mark| tokens::is_punct(mark, '?'));
        rest = &rest[usize::from(is_optional)..];
        let value = match rest {
            [colon, value @ ..] if tokens::is_punct(colon, ':') && !value.is_empty() => value,
            _ => {
                return self
                    .fail(piece, format!("expected `{text:?}: value` or `{text:?}?: value`"));
            }
        };
        let value = self.value(value).unwrap_or(Value::Null);
        Some(Member::Keyed { key: Key { text, span: tokens::last_span(name) }, is_optional, value })
    }

    fn spread(&mut self, spread: &[TokenTree]) -> Option<Member> {
        if self.is_in_issue {
            return self
                .fail(spread, "an issue's object takes no spread; move it to an outer object");
        }
        let (name, rest) = spread.split_at_checked(1)?;
        let span = tokens::last_span(name);
        match tokens::word(name).unwrap_or_else(|| name[0].to_string()).as_str() {
            "details" => self.ends(rest).map(|()| Member::Details(span)),
            "first_issue" => self.issue_members(name, rest).map(Member::FirstIssue),
            word @ ("messages_by_field" | "message_by_field") => {
                let pathless_key = self.argument(name, rest, "non_field_errors")?;
                Some(Member::ByField { span, pathless_key, lists_all: word == "messages_by_field" })
            }
            other => self.fail(name, diagnostics::unknown("spread", other, SPREADS)),
        }
    }

    fn ends(&mut self, rest: &[TokenTree]) -> Option<()> {
        match rest.get(..1) {
            None => Some(()),
            Some(next) => self.fail(next, "expected a comma before this"),
        }
    }

    fn value(&mut self, value: &[TokenTree]) -> Option<Value> {
        let is_negative = tokens::is_punct(value.first()?, '-');
        let (head, rest) = value.split_at(value.len().min(1 + usize::from(is_negative)));
        if let Some(word) = tokens::word(head) {
            return self.named_value(&word, head, rest);
        }
        let parsed = if let Some(inside) = tokens::inside(&head[0], Delimiter::Brace) {
            Value::Object(self.members(inside))
        } else if let Some(inside) = tokens::inside(&head[0], Delimiter::Bracket) {
            let items = tokens::split_at_commas(inside);
            Value::Array(items.iter().filter_map(|item| self.value(item)).collect())
        } else if let Some(literal) =
            tokens::string(head).map(Value::String).or_else(|| number(head))
        {
            literal
        } else {
            return self.fail(
                head,
                "expected a slot such as `code`, a JSON literal, `{ .. }` or `[ .. ]`",
            );
        };
        self.ends(rest).map(|()| parsed)
    }

    fn named_value(&mut self, word: &str, name: &[TokenTree], rest: &[TokenTree]) -> Option<Value> {
        let slots = if self.is_in_issue { ISSUE_SLOTS } else { SLOTS };
        let value = match (word, slots.iter().find(|slot| **slot == word)) {
            ("null", _) => Value::Null,
            ("true" | "false", _) => Value::Bool(word == "true"),
            (_, Some(slot)) if self.is_in_issue => Value::IssueSlot(slot),
            (_, Some(slot)) => Value::Slot(slot),
            ("tag", _) if !self.is_in_issue => {
                return self.argument(name, rest, "type").map(|name| Value::Tag(name.text));
            }
            ("issues", _) if !self.is_in_issue => {
                return self.issue_members(name, rest).map(Value::Issues);
            }
            _ => return self.fail(name, self.unknown_slot(word)),
        };
        self.ends(rest).map(|()| value)
    }

    fn unknown_slot(&self, word: &str) -> String {
        if self.is_in_issue {
            diagnostics::unknown("issue slot", word, ISSUE_SLOTS)
        } else if ISSUE_SLOTS.contains(&word) {
            format!(
                "`{word}` is a slot of an issue; use it in `issues {{ .. }}` or `..first_issue {{ .. }}`"
            )
        } else if SPREADS.contains(&word) {
            format!(
                "`{word}` gives members, not a value; spread it into an object, as in `{{ ..{word} }}`"
            )
        } else {
            diagnostics::unknown("slot", word, &[SLOTS, &["tag", "issues"]].concat())
        }
    }
}

/// A number as JSON writes it, if every reader of JSON can hold it.
fn number(tokens: &[TokenTree]) -> Option<Value> {
    if let Some(whole) = tokens::integer(tokens) {
        let fits = i64::try_from(whole).is_ok() || u64::try_from(whole).is_ok();
        return fits.then(|| Value::Number(whole.to_string()));
    }
    let TokenTree::Literal(literal) = tokens.last()? else { return None };
    let Lit::Float(float) = Lit::new(literal.clone()) else { return None };
    let size: f64 = float.base10_digits().parse().ok().filter(|size: &f64| size.is_finite())?;
    Some(Value::Number(format!("{:?}", if tokens.len() > 1 { -size } else { size })))
}
