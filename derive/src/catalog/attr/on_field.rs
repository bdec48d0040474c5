//! The keys on a field.

use proc_macro2::Span;
use syn::Attribute;

use super::example::{self, Example};
use super::item::{At, Item};
use super::keys::KeyPosition;
use super::read::read_items;
use super::value;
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
    /// Whether it has a key that belongs on its variant, which may lack that key for it.
    pub has_stray_key: bool,
}

impl FieldAttrs {
    pub fn read(attrs: &[Attribute], place: KeyPosition, errors: &mut Errors) -> Self {
        let mut this = Self::default();
        let written = read_items(attrs, place, errors, &mut |item, errors| this.set(item, errors));
        this.has_stray_key |= !written.misplaced.is_empty();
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
    let At { value: key, span } = item.string(errors)?;
    if key.is_empty() {
        errors.at(span, "a detail's key cannot be empty; name it, as in `detail = \"id\"`");
        return None;
    }
    Some(At { value: Some(key), span })
}

fn header(item: &Item, errors: &mut Errors) -> Option<At<String>> {
    let name = value::valid_header_name(item.string(errors)?, errors)?;
    Some(At { value: name, span: item.span })
}
