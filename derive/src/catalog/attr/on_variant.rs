//! The keys on a variant.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::Attribute;

use super::item::{At, Item};
use super::keys::KeyPosition;
use super::read::{WrittenKeys, read_items};
use super::value::{self, Code};
use crate::catalog::status;
use crate::diagnostics::{self, Errors};
use crate::{text, tokens};

/// Each class with the name of the runtime's variant.
const RETRY_CLASSES: &[(&str, &str)] = &[
    ("never", "Never"),
    ("after_fix", "AfterFix"),
    ("reauthenticate", "Reauthenticate"),
    ("after_delay", "AfterDelay"),
    ("backoff", "Backoff"),
];

/// Each level with the name of the runtime's variant.
const LOG_LEVELS: &[(&str, &str)] =
    &[("error", "Error"), ("warn", "Warn"), ("info", "Info"), ("debug", "Debug"), ("off", "Off")];

/// Each gRPC code but `OK`, with the name of the runtime's variant.
const GRPC_CODES: &[(&str, &str)] = &[
    ("CANCELLED", "Cancelled"),
    ("UNKNOWN", "Unknown"),
    ("INVALID_ARGUMENT", "InvalidArgument"),
    ("DEADLINE_EXCEEDED", "DeadlineExceeded"),
    ("NOT_FOUND", "NotFound"),
    ("ALREADY_EXISTS", "AlreadyExists"),
    ("PERMISSION_DENIED", "PermissionDenied"),
    ("RESOURCE_EXHAUSTED", "ResourceExhausted"),
    ("FAILED_PRECONDITION", "FailedPrecondition"),
    ("ABORTED", "Aborted"),
    ("OUT_OF_RANGE", "OutOfRange"),
    ("UNIMPLEMENTED", "Unimplemented"),
    ("INTERNAL", "Internal"),
    ("UNAVAILABLE", "Unavailable"),
    ("DATA_LOSS", "DataLoss"),
    ("UNAUTHENTICATED", "Unauthenticated"),
];

#[derive(Default)]
pub struct VariantAttrs {
    pub status: Option<u16>,
    pub code: Option<At<Code>>,
    pub message: Option<At<MessageKey>>,
    /// The name of a variant of the runtime's `Retry`.
    pub retry: Option<&'static str>,
    pub retry_note: Option<String>,
    pub retry_after: Option<u32>,
    pub title: Option<String>,
    pub user_message: Option<String>,
    pub tags: Vec<(String, String)>,
    pub headers: Vec<(String, String)>,
    pub shared_code: bool,
    pub same_as: Option<At<String>>,
    pub transparent: Option<Span>,
    pub fallback: Option<At<Fallback>>,
    pub no_effect: bool,
    /// The name of a variant of the runtime's `GrpcCode`.
    pub grpc: Option<&'static str>,
    pub envelope: Option<TokenStream>,
    /// The name of a variant of the runtime's `LogLevel`.
    pub log: Option<&'static str>,
    pub expose: bool,
    pub written: WrittenKeys,
}

pub enum MessageKey {
    Text(String),
    Display,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fallback {
    Status,
    /// With the first digit of the class's statuses.
    Class(u16),
}

impl VariantAttrs {
    pub fn read(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        this.written = read_items(attrs, KeyPosition::Variant, errors, &mut |item, errors| {
            this.set(item, errors);
        });
        this
    }

    /// Where `message = display` is written.
    pub fn display(&self) -> Option<Span> {
        let message = self.message.as_ref()?;
        matches!(message.value, MessageKey::Display).then_some(message.span)
    }

    pub(super) fn set(&mut self, item: &Item, errors: &mut Errors) {
        let text = |errors| item.string(errors).map(|text| text.value);
        match item.key.name {
            "status" => self.status = status(item, errors),
            "code" => self.code = code(item, errors),
            "message" => self.message = message(item, errors),
            "retry" => self.retry = retry(item, errors),
            "retry_note" => self.retry_note = text(errors),
            "retry_after" => self.retry_after = seconds(item, errors),
            "title" => self.title = text(errors),
            "user_message" => self.user_message = text(errors),
            "tags" => self.tags = value::tags(item, errors),
            "headers" => self.headers = headers(item, errors),
            "shared_code" => self.shared_code = item.flag(errors).is_some(),
            "same_as" => self.same_as = item.parse("a variant's name", errors, tokens::word),
            "transparent" => self.transparent = item.flag(errors),
            "fallback" => self.fallback = fallback(item, errors),
            "no_effect" => self.no_effect = item.flag(errors).is_some(),
            "grpc" => self.grpc = grpc(item, errors),
            "envelope" => self.envelope = value::path(item, errors),
            "log" => self.log = log(item, errors),
            "expose" => self.expose = item.flag(errors).is_some(),
            other => unreachable!("`{other}` is in the table of keys"),
        }
    }
}

fn status(item: &Item, errors: &mut Errors) -> Option<u16> {
    if let Some(value @ [TokenTree::Ident(ident)]) = item.value() {
        let name = tokens::word(value)?;
        let status = status::NAMES.iter().find(|(known, _)| *known == name);
        if status.is_none() {
            errors.at(ident.span(), unknown_status(&name));
        }
        return status.map(|&(_, number)| number);
    }
    let number =
        item.parse("a number or a bare name such as `NOT_FOUND`", errors, tokens::integer)?;
    let status = u16::try_from(number.value).ok().filter(|status| (400..=599).contains(status));
    if status.is_none() {
        let message = "is not an error status; use 400 to 499 for the caller's mistakes, \
                       or 500 to 599 for the server's";
        errors.at(number.span, format!("{} {message}", number.value));
    }
    status
}

fn unknown_status(name: &str) -> String {
    let names: Vec<_> = status::NAMES.iter().map(|&(name, _)| name).collect();
    let choices = "a number from 400 to 599, or the name of its `http::StatusCode` constant";
    match diagnostics::nearest(name, &names) {
        Some(guess) => format!("unknown status `{name}`; did you mean `{guess}`? Write {choices}"),
        None => format!("unknown status `{name}`; write {choices}, such as `NOT_FOUND`"),
    }
}

fn code(item: &Item, errors: &mut Errors) -> Option<At<Code>> {
    value::valid_code(
        item.parse("a string literal or a whole number", errors, Code::parse)?,
        errors,
    )
}

fn retry(item: &Item, errors: &mut Errors) -> Option<&'static str> {
    let class = item.parse("a class without quotes", errors, tokens::word)?;
    Some(value::choose(&class, "retry class", RETRY_CLASSES, errors)?.value)
}

fn message(item: &Item, errors: &mut Errors) -> Option<At<MessageKey>> {
    item.parse("a string literal or the word `display`", errors, |value| {
        let is_display = || tokens::word(value).is_some_and(|word| word == "display");
        let text = tokens::string(value).map(MessageKey::Text);
        text.or_else(|| is_display().then_some(MessageKey::Display))
    })
}

fn grpc(item: &Item, errors: &mut Errors) -> Option<&'static str> {
    let names = Vec::from_iter(GRPC_CODES.iter().map(|(name, _)| name));
    let expected = format!("one of {} without quotes", diagnostics::list(&names));
    let code = item.parse(&expected, errors, tokens::word)?;
    if code.value == "OK" {
        let choices = diagnostics::list(&names);
        errors
            .at(code.span, format!("`OK` would make the call succeed; the choices are {choices}"));
        return None;
    }
    Some(value::choose(&code, "gRPC code", GRPC_CODES, errors)?.value)
}

fn log(item: &Item, errors: &mut Errors) -> Option<&'static str> {
    let level = item.parse("a level without quotes", errors, tokens::word)?;
    Some(value::choose(&level, "log level", LOG_LEVELS, errors)?.value)
}

fn seconds(item: &Item, errors: &mut Errors) -> Option<u32> {
    let parse = |value: &[_]| tokens::integer(value)?.try_into().ok();
    Some(item.parse("whole seconds, or goes on a field", errors, parse)?.value)
}

fn headers(item: &Item, errors: &mut Errors) -> Vec<(String, String)> {
    let mut headers = Vec::new();
    for (name, value) in item.pairs(errors, tokens::string) {
        let name = value::valid_header_name(name, errors);
        if text::is_header_value(&value.value) {
            headers.extend(name.map(|name| (name, value.value)));
        } else {
            let message = "a header's value is one line of ASCII text; \
                           remove or percent-encode the other characters";
            errors.at(value.span, message);
        }
    }
    headers
}

fn fallback(item: &Item, errors: &mut Errors) -> Option<At<Fallback>> {
    if item.rest.is_empty() {
        return Some(At { value: Fallback::Status, span: item.span });
    }
    let classes = [("4xx", Fallback::Class(4)), ("5xx", Fallback::Class(5))];
    let class = item.parse("no value, or a class in quotes", errors, tokens::string)?;
    value::choose(&class, "class", &classes, errors)
}
