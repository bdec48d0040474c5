//! Values, members and conditions.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Lit;

use super::slots::{self, SPREADS};
use crate::diagnostics::{self, Errors};
use crate::envelope::model::{Condition, ISSUE_SLOTS, Key, Member, SLOTS, Value};
use crate::tokens;

pub struct ValueParser<'a> {
    errors: &'a mut Errors,
    is_in_issue: bool,
}

impl<'a> ValueParser<'a> {
    pub fn new(errors: &'a mut Errors) -> Self {
        Self { errors, is_in_issue: false }
    }

    pub fn fail<T>(&mut self, tokens: &[TokenTree], message: impl std::fmt::Display) -> Option<T> {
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
            return Some(ValueParser { errors: self.errors, is_in_issue: true }.members(inside));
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
        if let Some(spread) = after_dots(piece) {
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
        if tokens::word(spread).is_some_and(|word| word == "path") {
            let message =
                "`..path` gives elements, not members; put it in a list, as in `[..path]`";
            return self.fail(spread, message);
        }
        if self.is_in_issue {
            return self
                .fail(spread, "an issue's object takes no spread; move it to an outer object");
        }
        let (name, rest) = spread.split_at_checked(1)?;
        let span = tokens::last_span(name);
        match tokens::word(name).unwrap_or_else(|| name[0].to_string()).as_str() {
            word @ ("details" | "details_as_text") => {
                self.ends(rest).map(|()| Member::Details { span, as_text: word != "details" })
            }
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

    /// Any value, with its `else`s.
    pub fn value(&mut self, value: &[TokenTree]) -> Option<Value> {
        if let Some(at) = position_of("if", value) {
            let message = "`if` stands only after an element of a list; a member that is declared \
                as `\"key\"?: value` is left out when its value is absent";
            return self.fail(&value[at..], message);
        }
        let Some(at) = position_of("else", value) else { return self.single(value) };
        let (first, rest) = (&value[..at], &value[at + 1..]);
        if first.is_empty() || rest.is_empty() {
            let message = "`else` stands between two values, as in `docs_url else \"about:blank\"`";
            return self.fail(&value[at..=at], message);
        }
        let (first, rest) = (self.single(first), self.value(rest));
        let mut alternatives = vec![first?];
        match rest? {
            Value::Else(later) => alternatives.extend(later),
            last => alternatives.push(last),
        }
        Some(Value::Else(alternatives))
    }

    fn element(&mut self, element: &[TokenTree]) -> Option<Value> {
        if let Some(spread) = after_dots(element) {
            return self.path_steps(element, spread);
        }
        let Some(at) = position_of("if", element) else { return self.value(element) };
        let (value, condition) = (&element[..at], &element[at + 1..]);
        if value.is_empty() || condition.is_empty() {
            let message =
                "`if` stands between an element and a slot, as in `{ .. } if retry_after`";
            return self.fail(&element[at..=at], message);
        }
        let (value, condition) = (self.value(value), self.condition(condition));
        Some(Value::If(Box::new(value?), condition?))
    }

    fn path_steps(&mut self, element: &[TokenTree], spread: &[TokenTree]) -> Option<Value> {
        let (name, rest) = spread.split_at_checked(1)?;
        match tokens::word(name).as_deref() {
            Some("path") if self.is_in_issue => self.ends(rest).map(|()| Value::PathSteps),
            Some("path") => self.fail(
                element,
                "`..path` gives the steps of an issue's path; use it in `issues { .. }` or \
                 `..first_issue { .. }`",
            ),
            _ => {
                self.fail(element, "a list takes only the spread `..path`; others go in an object")
            }
        }
    }

    fn condition(&mut self, condition: &[TokenTree]) -> Option<Condition> {
        if let Some(at) = position_of("else", condition) {
            let message =
                "an element's `if` comes last, and has no `else`; write `a else b if slot`";
            return self.fail(&condition[at..], message);
        }
        let of_error = after_error(condition).filter(|_| self.is_in_issue).unwrap_or(condition);
        match tokens::word(of_error).as_deref() {
            Some("issues") => return Some(Condition::Issues),
            Some("details") => return Some(Condition::Details),
            _ => {}
        }
        match self.single(condition)? {
            slot @ (Value::Slot(_) | Value::Tag(_) | Value::Detail(_) | Value::IssueSlot(_)) => {
                Some(Condition::Present(Box::new(slot)))
            }
            _ => self
                .fail(condition, "`if` takes a slot, such as `retry_after`, `issues` or `details`"),
        }
    }

    /// A value without `else` or `if`.
    fn single(&mut self, value: &[TokenTree]) -> Option<Value> {
        if let Some(slot) = after_error(value) {
            return self.slot_after_error(value, slot);
        }
        let is_negative = tokens::is_punct(value.first()?, '-');
        let (head, rest) = value.split_at(value.len().min(1 + usize::from(is_negative)));
        if let Some(word) = tokens::word(head) {
            return self.named_value(&word, head, rest);
        }
        let parsed = if let Some(inside) = tokens::inside(&head[0], Delimiter::Brace) {
            Value::Object(self.members(inside))
        } else if let Some(inside) = tokens::inside(&head[0], Delimiter::Bracket) {
            let items = tokens::split_at_commas(inside);
            Value::Array(items.iter().filter_map(|item| self.element(item)).collect())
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
        let value = match word {
            "null" => Value::Null,
            "true" | "false" => Value::Bool(word == "true"),
            _ if self.is_in_issue => match slots::find(ISSUE_SLOTS, word) {
                Some(slot) => Value::IssueSlot(slot),
                None => return self.fail(name, slots::unknown_in_an_issue(word)),
            },
            "issues" => return self.issue_members(name, rest).map(Value::Issues),
            _ => return self.slot_of_error(name, rest, slots::unknown_outside_an_issue),
        };
        self.ends(rest).map(|()| value)
    }

    /// `whole` is `error.` and then `slot`.
    fn slot_after_error(&mut self, whole: &[TokenTree], slot: &[TokenTree]) -> Option<Value> {
        let (name, rest) = slot.split_at_checked(1)?;
        if self.is_in_issue {
            return self.slot_of_error(name, rest, slots::unknown_after_error);
        }
        let slot = tokens::join(slot);
        self.fail(whole, format!("`error.` is for use inside an issue; here, write `{slot}`"))
    }

    fn slot_of_error(
        &mut self,
        name: &[TokenTree],
        rest: &[TokenTree],
        unknown: fn(&str) -> String,
    ) -> Option<Value> {
        let word = tokens::word(name).unwrap_or_else(|| tokens::join(name).to_string());
        match (word.as_str(), slots::find(SLOTS, &word)) {
            (_, Some(slot)) => self.ends(rest).map(|()| Value::Slot(slot)),
            ("tag", _) => self.argument(name, rest, "type").map(|name| Value::Tag(name.text)),
            ("detail", _) => self.argument(name, rest, "param").map(|key| Value::Detail(key.text)),
            _ => self.fail(name, unknown(&word)),
        }
    }
}

fn position_of(keyword: &str, tokens: &[TokenTree]) -> Option<usize> {
    tokens.iter().position(|token| matches!(token, TokenTree::Ident(ident) if ident == keyword))
}

/// What follows `..`, if anything does.
fn after_dots(piece: &[TokenTree]) -> Option<&[TokenTree]> {
    let [first, second, rest @ ..] = piece else { return None };
    (tokens::is_punct(first, '.') && tokens::is_punct(second, '.') && !rest.is_empty())
        .then_some(rest)
}

/// What follows `error.`, if anything does.
fn after_error(piece: &[TokenTree]) -> Option<&[TokenTree]> {
    let [TokenTree::Ident(first), dot, rest @ ..] = piece else { return None };
    (first == "error" && tokens::is_punct(dot, '.') && !rest.is_empty()).then_some(rest)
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
