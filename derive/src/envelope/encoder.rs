//! A declaration unrolled into calls on the runtime's `Writer`, with neighbouring constant text
//! joined and escaped.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::model::{Condition, Member, Value};
use crate::text::json_escaped;

struct Encoder<'a> {
    /// The details that have a place of their own.
    named_details: &'a [&'a str],
    steps: TokenStream,
    /// Constant JSON that is not yet a step.
    pending: String,
}

/// Whether the object or list that is being written has a member yet.
#[derive(Clone, Copy, PartialEq)]
enum HasMember {
    No,
    Maybe,
    Yes,
}

pub fn steps(root: &Value) -> TokenStream {
    Encoder::new(&root.named_details()).block(|encoder| encoder.value(root))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", json_escaped(text))
}

/// A question that spares writing a member only to take it back, for values that are mostly absent.
fn presence(value: &Value) -> Option<TokenStream> {
    match value {
        Value::Slot("request_id") => Some(quote!(has_request_id())),
        Value::Slot("retry_after" | "retry_after_ms" | "retry_after_duration") => {
            Some(quote!(has_retry_after()))
        }
        Value::Issues(_) => Some(quote!(has_issues())),
        _ => None,
    }
}

impl<'a> Encoder<'a> {
    fn new(named_details: &'a [&'a str]) -> Self {
        Self { named_details, steps: TokenStream::new(), pending: String::new() }
    }

    /// The steps of a closure or a branch.
    fn block(&self, write: impl FnOnce(&mut Self)) -> TokenStream {
        let mut encoder = Self::new(self.named_details);
        write(&mut encoder);
        encoder.flush();
        encoder.steps
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.pending);
        if !text.is_empty() {
            self.steps.extend(quote!(__writer.raw(#text);));
        }
    }

    fn step(&mut self, call: &TokenStream) {
        self.flush();
        self.steps.extend(quote!(__writer.#call;));
    }

    fn step_if(&mut self, condition: Option<TokenStream>, call: &TokenStream) {
        let Some(condition) = condition else { return self.step(call) };
        self.flush();
        self.steps.extend(quote!(if __writer.#condition { __writer.#call; }));
    }

    fn slot(&mut self, slot: &str, call: &TokenStream) {
        // These are always strings, so their quotes can join the constant text around them.
        let quote = matches!(slot, "message" | "location").then_some('"');
        self.pending.extend(quote);
        self.step(call);
        self.pending.extend(quote);
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Null => self.pending += "null",
            Value::Bool(constant) => self.pending += &constant.to_string(),
            Value::Number(constant) => self.pending += constant,
            Value::String(constant) => self.pending += &quoted(constant),
            Value::Tag(name) => self.step(&quote!(tag(#name))),
            Value::Slot(slot) => {
                let method = format_ident!("{slot}");
                self.slot(slot, &quote!(#method()));
            }
            Value::IssueSlot(slot) => {
                let method = format_ident!("issue_{slot}");
                self.slot(slot, &quote!(#method(__issue)));
            }
            Value::Detail(key) => self.step(&quote!(detail(#key))),
            Value::Array(items) => self.list(items),
            Value::Else(alternatives) => self.first_of(alternatives),
            // The list that holds it asks the condition.
            Value::If(element, _) => self.value(element),
            Value::PathSteps => self.step(&quote!(issue_path_steps(__issue))),
            Value::Object(members) if members.iter().any(is_by_field) => {
                let object = self.block(|block| block.object(members));
                self.step(&quote!(object_by_field(|__writer| { #object })));
            }
            Value::Object(members) => self.object(members),
            Value::Issues(members) => {
                let steps = self.block(|item| item.object(members));
                self.step(&quote!(issues(|__writer, __issue| { #steps })));
            }
        }
    }

    fn first_of(&mut self, alternatives: &[Value]) {
        match alternatives {
            [] => {}
            [last] => self.value(last),
            [first, later @ ..] => {
                let first = self.block(|block| block.value(first));
                let later = self.block(|block| block.first_of(later));
                self.step(&quote!(either(|__writer| { #first }, |__writer| { #later })));
            }
        }
    }

    fn list(&mut self, items: &[Value]) {
        self.pending.push('[');
        let mut has_member = HasMember::No;
        for item in items {
            let element = |encoder: &mut Self| {
                encoder.comma(has_member);
                encoder.value(item);
            };
            match item {
                Value::PathSteps => self.value(item),
                Value::If(_, condition) => {
                    let (question, steps) = (self.question(condition), self.block(element));
                    self.flush();
                    self.steps.extend(quote!(if __writer.#question { #steps }));
                }
                _ => {
                    element(self);
                    has_member = HasMember::Yes;
                }
            }
            if has_member == HasMember::No {
                has_member = HasMember::Maybe;
            }
        }
        self.pending.push(']');
    }

    fn question(&self, condition: &Condition) -> TokenStream {
        let named = self.named_details;
        match condition {
            Condition::Issues => quote!(has_issues()),
            Condition::Details => quote!(has_details(&[#(#named),*])),
            Condition::Present(slot) if matches!(**slot, Value::Slot("retryable")) => {
                quote!(is_retryable())
            }
            Condition::Present(slot) => presence(slot).unwrap_or_else(|| {
                let steps = self.block(|block| block.value(slot));
                quote!(is_present(|__writer| { #steps }))
            }),
        }
    }

    fn comma(&mut self, has_member: HasMember) {
        match has_member {
            HasMember::No => {}
            HasMember::Maybe => self.step(&quote!(comma())),
            HasMember::Yes => self.pending.push(','),
        }
    }

    fn details(&mut self, as_text: bool) {
        let named = self.named_details;
        self.step(&match (as_text, named) {
            (false, []) => quote!(details()),
            (false, _) => quote!(details_except(&[#(#named),*])),
            (true, _) => quote!(details_as_text(&[#(#named),*])),
        });
    }

    fn object(&mut self, members: &[Member]) {
        self.pending.push('{');
        self.members(members, HasMember::No);
        self.pending.push('}');
    }

    fn members(&mut self, members: &[Member], mut has_member: HasMember) {
        for member in members {
            match member {
                Member::Keyed { key, is_optional: false, value } => {
                    self.comma(has_member);
                    self.pending.extend([&quoted(&key.text), ":"]);
                    self.value(value);
                    has_member = HasMember::Yes;
                }
                Member::Keyed { key, is_optional: true, value } => {
                    let key = quoted(&key.text) + ":";
                    let steps = self.block(|block| block.value(value));
                    let member = quote!(optional(#key, |__writer| { #steps }));
                    self.step_if(presence(value), &member);
                }
                Member::Details { as_text, .. } => self.details(*as_text),
                Member::FirstIssue(members) => {
                    let members = self.block(|block| block.members(members, has_member));
                    self.step(&quote!(first_issue(|__writer, __issue| { #members })));
                }
                Member::ByField { pathless_key, lists_all, .. } => {
                    let method = if *lists_all {
                        quote!(messages_by_field)
                    } else {
                        quote!(message_by_field)
                    };
                    let key = &pathless_key.text;
                    let others = members.iter().filter(|other| !is_by_field(other));
                    let declared = others.flat_map(Member::keys).map(|key| &key.text);
                    self.step(&quote!(#method(#key, &[#(#declared),*])));
                }
            }
            if has_member == HasMember::No {
                has_member = HasMember::Maybe;
            }
        }
    }
}

fn is_by_field(member: &Member) -> bool {
    matches!(member, Member::ByField { .. })
}
