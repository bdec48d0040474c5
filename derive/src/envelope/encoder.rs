//! A declaration unrolled into calls on the runtime's `Writer`, with neighbouring constant text
//! joined and escaped.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::model::{Member, Value};
use crate::text::json_escaped;

#[derive(Default)]
struct Encoder {
    steps: TokenStream,
    /// Constant JSON that is not yet a step.
    pending: String,
}

/// Whether the object that is being written has a member yet.
#[derive(Clone, Copy, PartialEq)]
enum HasMember {
    No,
    Maybe,
    Yes,
}

pub fn steps(root: &Value) -> TokenStream {
    Encoder::run(|encoder| encoder.value(root))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", json_escaped(text))
}

/// A question that spares writing a member only to take it back, for values that are mostly absent.
fn presence(value: &Value) -> Option<TokenStream> {
    match value {
        Value::Slot("request_id") => Some(quote!(has_request_id())),
        Value::Slot("retry_after" | "retry_after_ms") => Some(quote!(has_retry_after())),
        Value::Issues(_) => Some(quote!(has_issues())),
        _ => None,
    }
}

impl Encoder {
    fn run(write: impl FnOnce(&mut Self)) -> TokenStream {
        let mut encoder = Self::default();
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
            Value::Array(items) => {
                self.pending.push('[');
                for (position, item) in items.iter().enumerate() {
                    self.pending.extend((position > 0).then_some(','));
                    self.value(item);
                }
                self.pending.push(']');
            }
            Value::Object(members) if members.iter().any(is_by_field) => {
                let object = Self::run(|block| block.object(members));
                self.step(&quote!(object_by_field(|__writer| { #object })));
            }
            Value::Object(members) => self.object(members),
            Value::Issues(members) => {
                let steps = Self::run(|item| item.object(members));
                self.step(&quote!(issues(|__writer, __issue| { #steps })));
            }
        }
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
                    match has_member {
                        HasMember::No => {}
                        HasMember::Maybe => self.step(&quote!(comma())),
                        HasMember::Yes => self.pending.push(','),
                    }
                    self.pending.extend([&quoted(&key.text), ":"]);
                    self.value(value);
                    has_member = HasMember::Yes;
                }
                Member::Keyed { key, is_optional: true, value } => {
                    let key = quoted(&key.text) + ":";
                    let steps = Self::run(|block| block.value(value));
                    let member = quote!(optional(#key, |__writer| { #steps }));
                    self.step_if(presence(value), &member);
                }
                Member::Details(_) => self.step(&quote!(details())),
                Member::FirstIssue(members) => {
                    let members = Self::run(|block| block.members(members, has_member));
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
