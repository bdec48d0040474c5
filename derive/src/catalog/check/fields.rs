//! The rules for the keys on a variant's fields.

use std::collections::{HashMap, HashSet};

use proc_macro2::Span;
use quote::ToTokens;

use crate::catalog::attr::{At, Example};
use crate::catalog::message::Message;
use crate::catalog::model::{Answer, Catalog, Field, Variant};
use crate::diagnostics::Errors;

pub(super) fn delegates_send_no_field(variant: &mut Variant<'_>, errors: &mut Errors) {
    let noun = variant.noun();
    let nested = match variant.answer {
        Answer::SameAs { .. } => None,
        Answer::Nested(position) => Some(position),
        Answer::Entry(_) | Answer::Mistaken => return,
    };
    let is_alias = nested.is_none();
    for field in variant.values_mut() {
        let is_refused = nested.is_none_or(|position| position == field.index);
        let Some(At { value: key, span }) = field.public_key().filter(|_| is_refused) else {
            continue;
        };
        let message = if field.function.is_some() && !is_alias {
            format!(
                "`with` cannot take a nested catalog, which gives its own response; \
                 put `{key}(with = ..)` on a field of that catalog"
            )
        } else if field.kind.is_some() && !is_alias {
            format!(
                "a `kind` gives the entry, and is not sent itself; move `{key}` to another field"
            )
        } else {
            let delegation = if is_alias { "same_as" } else { "transparent" };
            format!(
                "a `{delegation}` {noun} sends no field of its own; \
                 remove `{key}`, or give the {noun} its own `status`"
            )
        };
        errors.at(span, message);
        field.make_private();
    }
}

/// An error that wraps itself would have the detail once for each level.
pub(super) fn loops_add_no_details(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    for position in 0..catalog.variants.len() {
        if !catalog.variants[position].nested().is_some_and(|kind| catalog.is_boxed_self(kind.ty)) {
            continue;
        }
        for field in catalog.variants[position].values_mut() {
            let Some(key) = field.detail.as_ref() else { continue };
            let message = format!(
                "the `kind` is this type itself, so a response could have the detail `{}` twice; \
                 move the field to a struct around this type",
                key.value,
            );
            errors.at(key.span, message);
            field.make_private();
        }
    }
}

pub(super) fn issues_are_nothing_else(variant: &mut Variant<'_>, errors: &mut Errors) {
    for field in &mut variant.fields {
        let Some(span) = field.issues.take() else { continue };
        // As the message, issues list the invalid fields.
        let message = field.message.take();
        match field.public_key() {
            None => (field.issues, field.message) = (Some(span), message),
            Some(At { value: other, .. }) => {
                errors.at(span, format!("`issues` cannot go with `{other}`; remove one of them"));
                field.make_private();
            }
        }
    }
}

pub(super) fn single_roles_have_one_field(variant: &mut Variant<'_>, errors: &mut Errors) {
    type Role = for<'a> fn(&'a mut Field<'_>) -> &'a mut Option<Span>;
    if variant.fields.len() + variant.computed.len() < 2 {
        return;
    }
    let roles: [(&str, Role); 6] = [
        ("kind", |field| &mut field.kind),
        ("issues", |field| &mut field.issues),
        ("retry_after", |field| &mut field.retry_after),
        ("message", |field| &mut field.message),
        ("status", |field| &mut field.status),
        ("source", |field| &mut field.source),
    ];
    let noun = variant.noun();
    for (key, role) in roles {
        let marks = variant.values_mut().into_iter().map(role).filter(|mark| mark.is_some());
        for span in marks.skip(1).filter_map(Option::take) {
            errors.at(span, format!("only one field of a {noun} can be its `{key}`; remove one"));
        }
    }
}

pub(super) fn from_is_the_only_field(variant: &mut Variant<'_>, errors: &mut Errors) {
    if variant.fields.len() > 1 {
        for span in variant.fields.iter().filter_map(|field| field.from) {
            let message = format!(
                "`from` must be on a {}'s only field, as nothing would fill the others; \
                 use `source` instead",
                variant.noun(),
            );
            errors.at(span, message);
        }
    }
}

pub(super) fn detail_keys_are_distinct(variant: &mut Variant<'_>, errors: &mut Errors) {
    let mut values = variant.values_mut();
    for later in 1..values.len() {
        let (earlier, [field, ..]) = values.split_at_mut(later) else { continue };
        let Some(key) = &field.detail else { continue };
        let has_key =
            |own: &Option<At<String>>| own.as_ref().is_some_and(|it| it.value == key.value);
        let Some(other) = earlier.iter().find(|other| has_key(&other.detail)) else { continue };
        let owners = match other.index == field.index {
            true => format!("two details of the field `{}`", field.name),
            false => format!("the fields `{}` and `{}`", other.name, field.name),
        };
        let rename = if field.function.is_some() { "name" } else { "detail" };
        let message = format!(
            "{owners} both have the key `{}`; give one another with `{rename} = \"...\"`",
            key.value,
        );
        errors.at(key.span, message);
        field.make_private();
    }
}

/// Two fields may send one header twice, but one field that does so is a slip.
pub(super) fn headers_of_a_field_are_distinct(variant: &Variant<'_>, errors: &mut Errors) {
    if variant.computed.is_empty() {
        return;
    }
    let mut seen = HashSet::new();
    for field in variant.values() {
        let Some(At { value: name, span }) = &field.header else { continue };
        if !seen.insert((field.index, name.to_ascii_lowercase())) {
            let message = format!(
                "the field `{}` has the header `{name}` twice; remove one, or give it another `name`",
                field.name,
            );
            errors.at(*span, message);
        }
    }
}

pub(super) fn from_types_are_distinct(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    let mut converters = HashMap::new();
    for Variant { name, fields, .. } in &mut catalog.variants {
        for field in fields.iter_mut().filter(|field| field.from.is_some()) {
            let first = converters.entry(field.ty.to_token_stream().to_string()).or_insert(&*name);
            if let Some(span) = field.from.take_if(|_| *first != name) {
                let message =
                    format!("`{first}` is made `from` this type too; use `source` on one");
                errors.at(span, message);
            }
        }
    }
}

/// Other fields' types are known only to the compiler, which checks their examples.
pub(super) fn examples_have_a_use(variant: &mut Variant<'_>, errors: &mut Errors) {
    let Variant { fields, computed, answer, outer_message, .. } = variant;
    let computed_from: Vec<_> = computed.iter().map(|value| value.index).collect();
    for field in fields.iter_mut().chain(computed) {
        let Some(example) = &field.example else { continue };
        let shows =
            |message: &Message| message.shows(field) || matches!(message, Message::Display { .. });
        let is_in_message = match answer {
            Answer::Entry(entry) => shows(&entry.message),
            Answer::SameAs { .. } | Answer::Nested(_) => outer_message.as_ref().is_some_and(shows),
            Answer::Mistaken => true,
        };
        let is_seconds =
            matches!(&example.value, Example::Integer(digits) if digits.parse::<u32>().is_ok());
        let mistake = if field.retry_after.is_some() && !is_seconds {
            "is a wait; write whole seconds, as in `example = 30`"
        } else if field.status.is_some() && !is_error_status(&example.value) {
            "is a status; write a number from 400 to 599, as in `example = 503`"
        } else if field.issues.is_some() && !is_list_of(&example.value, is_issue) {
            "holds issues; write a list, as in \
             `example = [{\"path\": [\"email\"], \"message\": \"is required\"}]`"
        } else if field.is_public() || is_in_message {
            continue;
        } else if computed_from.contains(&field.index) {
            "is not sent itself; move `example` into the parentheses, before `with`"
        } else {
            "is never sent, so no example shows it; mark it `detail`, or remove `example`"
        };
        errors.at(example.span, format!("the field `{}` {mistake}", field.name));
        field.example = None;
    }
}

fn is_error_status(example: &Example) -> bool {
    match example {
        Example::Integer(digits) => matches!(digits.parse(), Ok(400..=599_u16)),
        other => matches!(other, Example::Null),
    }
}

fn is_list_of(example: &Example, is_item: fn(&Example) -> bool) -> bool {
    matches!(example, Example::List(items) if items.iter().all(is_item))
}

/// Whether an `Issue` is read from it, with nothing lost.
fn is_issue(example: &Example) -> bool {
    let is_step = |step: &Example| match step {
        Example::Integer(digits) => digits.parse::<u32>().is_ok(),
        other => matches!(other, Example::String(_)),
    };
    let is_known = |(key, value): &(String, Example)| match (key.as_str(), value) {
        ("message" | "code", Example::String(_)) | ("code", Example::Null) => true,
        ("location", Example::String(name)) => {
            matches!(name.as_str(), "body" | "query" | "params" | "header")
        }
        ("path", steps) => is_list_of(steps, is_step),
        _ => false,
    };
    matches!(example, Example::Object(members)
        if members.iter().all(is_known) && members.iter().any(|(key, _)| key == "message"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_issues_example_has_only_what_an_issue_is_read_from() {
        let text = |text: &str| Example::String(text.to_owned());
        let issue = |key: &str, value| {
            Example::Object(vec![("message".into(), text("is odd")), (key.into(), value)])
        };
        let path = |index: &str| Example::List(vec![text("a"), Example::Integer(index.into())]);
        assert!(is_issue(&issue("path", path("2"))) && is_issue(&issue("location", text("query"))));
        let wrong = [
            text("is odd"),
            Example::Object(vec![("path".into(), path("2"))]),
            issue("path", path("-1")),
            issue("path", text("email")),
            issue("field", text("email")),
            issue("location", text("cookie")),
        ];
        assert!(!wrong.iter().any(is_issue));
    }

    #[test]
    fn a_status_example_is_an_errors() {
        let is_taken = |digits: &str| is_error_status(&Example::Integer(digits.to_owned()));
        assert_eq!(["399", "400", "599", "600"].map(is_taken), [false, true, true, false]);
        assert!(!is_error_status(&Example::String("503".to_owned())));
    }
}
