//! The keys on the enum or the struct.

use proc_macro2::{Span, TokenStream};
use syn::Attribute;

use super::item::{At, Item};
use super::keys::KeyPosition;
use super::on_variant::{MessageKey, VariantAttrs};
use super::read::{WrittenKeys, read_items};
use super::sets::{self, SetKey};
use super::value::{self, Code};
use crate::catalog::case::Case;
use crate::diagnostics::{self, Errors};
use crate::tokens;

#[derive(Default)]
pub struct CatalogAttrs {
    pub envelope: Option<TokenStream>,
    pub rename_all: Option<Case>,
    pub prefix: String,
    pub rename_details: Option<Case>,
    /// The text around each `{code}`.
    pub docs_url: Vec<String>,
    pub backoff: Backoff,
    pub retired: Vec<At<Code>>,
    pub axum: Option<Span>,
    pub actix: Option<Span>,
    pub tonic: Option<Span>,
    pub grpc_domain: Option<String>,
    pub decode: Option<Span>,
    pub serialize: Option<bool>,
    pub display: Option<At<bool>>,
    pub runtime: Option<TokenStream>,
    pub sets: Vec<SetKey>,
    pub written: WrittenKeys,
}

#[derive(Clone, Copy)]
pub struct Backoff {
    pub max_attempts: u32,
    pub base_ms: u32,
    pub cap_ms: u32,
}

impl Default for Backoff {
    fn default() -> Self {
        Self { max_attempts: 5, base_ms: 100, cap_ms: 30_000 }
    }
}

impl CatalogAttrs {
    /// Also returns the keys of a variant: an enum's defaults, or a struct's own.
    pub fn read(
        attrs: &[Attribute],
        place: KeyPosition,
        errors: &mut Errors,
    ) -> (Self, VariantAttrs) {
        let (mut this, mut variant) = (Self::default(), VariantAttrs::default());
        this.written = read_items(attrs, place, errors, &mut |item, errors| {
            if item.key.is_of_catalog() {
                this.set(item, errors);
            } else {
                variant.set(item, errors);
            }
        });
        variant.written = this.written.clone();
        variant
            .written
            .keys
            .retain(|key| place.find(key.value).is_some_and(|key| !key.is_of_catalog()));

        let is_text = |message: &mut At<_>| matches!(message.value, MessageKey::Text(_));
        if place == KeyPosition::Enum
            && let Some(text) = variant.message.take_if(is_text)
        {
            let remedy = "write `message = display`, or move the text to a variant";
            errors.at(text.span, format!("an enum has no text for all its variants; {remedy}"));
        }
        (this, variant)
    }

    fn set(&mut self, item: &Item, errors: &mut Errors) {
        match item.key.name {
            "envelope" => self.envelope = value::path(item, errors),
            "rename_all" => self.rename_all = case(item, errors),
            "prefix" => self.prefix = prefix(item, errors).unwrap_or_default(),
            "rename_details" => self.rename_details = case(item, errors),
            "docs_url" => self.docs_url = docs_url(item, errors).unwrap_or_default(),
            "backoff" => self.backoff = backoff(item, errors),
            "retired" => self.retired = retired(item, errors),
            "axum" => self.axum = item.flag(errors),
            "actix" => self.actix = item.flag(errors),
            "tonic" => self.tonic = item.flag(errors),
            "grpc_domain" => self.grpc_domain = grpc_domain(item, errors),
            "decode" => self.decode = item.flag(errors),
            "serialize" => self.serialize = Some(switch(item, errors).value),
            "display" => self.display = Some(switch(item, errors)),
            "crate" => self.runtime = value::path(item, errors),
            "sets" => self.sets.extend(sets::parse(item, errors)),
            other => unreachable!("`{other}` is in the table of keys"),
        }
    }
}

/// A mistaken value counts as `false`, the only reason to write the key.
fn switch(item: &Item, errors: &mut Errors) -> At<bool> {
    let parsed = item.parse("`true` or `false`", errors, |value| tokens::word(value)?.parse().ok());
    parsed.unwrap_or(At { value: false, span: item.span })
}

fn case(item: &Item, errors: &mut Errors) -> Option<Case> {
    Some(value::choose(&item.string(errors)?, "case", Case::NAMES, errors)?.value)
}

fn prefix(item: &Item, errors: &mut Errors) -> Option<String> {
    let prefix = item.string(errors)?;
    if value::has_blank(&prefix.value) {
        let message =
            "a code cannot hold whitespace or control characters; remove them from `prefix`";
        errors.at(prefix.span, message);
        return None;
    }
    Some(prefix.value)
}

fn grpc_domain(item: &Item, errors: &mut Errors) -> Option<String> {
    let domain = item.string(errors)?;
    if domain.value.is_empty() || value::has_blank(&domain.value) {
        let message = "`grpc_domain` must be a name without whitespace, as in \"shop.example.com\"";
        errors.at(domain.span, message);
        return None;
    }
    Some(domain.value)
}

fn docs_url(item: &Item, errors: &mut Errors) -> Option<Vec<String>> {
    let url = item.string(errors)?;
    let around_code: Vec<_> = url.value.split("{code}").map(str::to_owned).collect();
    let mistake = if around_code.iter().any(|part| part.contains(['{', '}'])) {
        "the only placeholder in `docs_url` is `{code}`; write other braces as %7B and %7D"
    } else if url.value.is_empty() || value::has_blank(&url.value) {
        "`docs_url` must be a URL without whitespace, as in \"https://example.com/errors#{code}\""
    } else {
        return Some(around_code);
    };
    errors.at(url.span, mistake);
    None
}

fn backoff(item: &Item, errors: &mut Errors) -> Backoff {
    const NAMES: [&str; 3] = ["max_attempts", "base_ms", "cap_ms"];
    let before = errors.count();
    let mut given: [Option<At<u32>>; 3] = [None; 3];
    for (name, number) in item.pairs(errors, tokens::integer) {
        let Some(position) = NAMES.iter().position(|known| *known == name.value) else {
            errors.at(name.span, diagnostics::unknown("key", &name.value, &NAMES));
            continue;
        };
        match u32::try_from(number.value) {
            _ if given[position].is_some() => {
                errors.at(name.span, format!("`{}` is given twice; remove one", name.value));
            }
            Ok(value @ 1..) => given[position] = Some(At { value, span: number.span }),
            _ => {
                let remedy = "to never retry, write `max_attempts = 1`";
                let message = format!("`{}` must be from 1 to {}; {remedy}", name.value, u32::MAX);
                errors.at(number.span, message);
            }
        }
    }

    let [max_attempts, base, cap] = given;
    let or = |given: Option<At<u32>>, default| given.map_or(default, |number| number.value);
    let default = Backoff::default();
    let (base_ms, cap_ms) = (or(base, default.base_ms), or(cap, default.cap_ms));
    if let Some(culprit) = cap.or(base).filter(|_| cap_ms < base_ms && errors.count() == before) {
        let message = format!(
            "`cap_ms` ({cap_ms}) is below `base_ms` ({base_ms}); raise the cap or lower the base"
        );
        errors.at(culprit.span, message);
    }
    Backoff { max_attempts: or(max_attempts, default.max_attempts), base_ms, cap_ms }
}

fn retired(item: &Item, errors: &mut Errors) -> Vec<At<Code>> {
    let mut codes = Vec::new();
    for piece in item.list(errors) {
        if let Some(code) = Code::parse(&piece) {
            let code = At { value: code, span: tokens::last_span(&piece) };
            codes.extend(value::valid_code(code, errors));
        } else {
            let message = format!("`retired` takes codes, as in `{}`", item.key.usage);
            errors.on(tokens::join(&piece), message);
        }
    }
    codes
}
