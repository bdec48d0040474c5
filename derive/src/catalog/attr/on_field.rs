//! The keys on a field.

use proc_macro2::Span;
use syn::Attribute;

use super::example::{self, Example};
use super::item::{At, Item};
use super::keys::KeyPosition;
use super::read::read_items;
use super::value;
use super::with::{self, Computed};
use crate::diagnostics::Errors;

#[derive(Default)]
pub struct FieldAttrs {
    /// With the key on the wire, if it is given.
    pub detail: Option<At<Option<String>>>,
    pub issues: Option<Span>,
    pub retry_after: Option<Span>,
    pub header: Option<At<String>>,
    pub source: Option<Span>,
    pub from: Option<Span>,
    pub kind: Option<Span>,
    pub message: Option<Span>,
    pub status: Option<Span>,
    pub example: Option<At<Example>>,
    pub computed: Vec<Computed>,
    /// Whether anything but `source` and `from` is written on it.
    pub has_other_keys: bool,
    /// Whether it has a key that belongs on its variant, which may lack that key for it.
    pub has_stray_key: bool,
}

impl FieldAttrs {
    pub fn read(attrs: &[Attribute], place: KeyPosition, errors: &mut Errors) -> Self {
        let mut this = Self::default();
        let written = read_items(attrs, place, errors, &mut |item, errors| this.set(item, errors));
        this.has_stray_key |= !written.misplaced.is_empty();
        this.has_other_keys = written.has_other_than(&["source", "from"]);
        this
    }

    /// `status` and `message` mark a field, and with a value they declare a variant's.
    fn role(&mut self, item: &Item, errors: &mut Errors) -> Option<Span> {
        if item.rest.is_empty() {
            return Some(item.span);
        }
        let name = item.key.name;
        let message = format!(
            "`{name}` with a value does not go on a field; move it to the variant or struct, \
             or write `{name}` alone to send this field as the {name}"
        );
        errors.at(item.span, message);
        self.has_stray_key = true;
        None
    }

    fn set(&mut self, item: &Item, errors: &mut Errors) {
        if let Some(arguments) = with::arguments(item.key.name, &item.rest) {
            let follows_plain = match item.key.name {
                "header" => self.header.is_some(),
                _ => self.detail.is_some(),
            };
            let computed = with::parse(item, &arguments, errors);
            return self.computed.extend(computed.map(|it| Computed { follows_plain, ..it }));
        }
        match item.key.name {
            "detail" => self.detail = detail(item, errors),
            "issues" => self.issues = item.flag(errors),
            "retry_after" => self.retry_after = item.flag(errors),
            "header" => self.header = header(item, errors),
            "source" => self.source = item.flag(errors),
            "from" => self.from = item.flag(errors),
            "kind" => self.kind = item.flag(errors),
            "message" => self.message = self.role(item, errors),
            "status" => self.status = self.role(item, errors),
            "example" => self.example = example::parse(item, errors),
            other => unreachable!("`{other}` is in the table of keys"),
        }
    }
}

fn detail(item: &Item, errors: &mut Errors) -> Option<At<Option<String>>> {
    if item.rest.is_empty() {
        return Some(At { value: None, span: item.span });
    }
    let At { value: key, span } = value::valid_detail_key(item.string(errors)?, errors)?;
    Some(At { value: Some(key), span })
}

fn header(item: &Item, errors: &mut Errors) -> Option<At<String>> {
    let name = value::valid_header_name(item.string(errors)?, errors)?;
    Some(At { value: name, span: item.span })
}
