//! A field and its keys.

use syn::{Attribute, Ident};

use crate::catalog::attr::{At, Computed, FieldAttrs};
use crate::catalog::case::Case;
use crate::catalog::model::Field;
use crate::catalog::other_derives::OtherDerive;
use crate::catalog::rust_attrs;
use crate::diagnostics::Errors;
use crate::tokens;

/// What stands around a field.
pub(super) struct FieldContext<'a> {
    pub variant_attrs: &'a [Attribute],
    pub rename_details: Option<Case>,
    pub other_derive: Option<OtherDerive>,
}

pub(super) fn lower<'a>(
    (index, syntax): (usize, &'a syn::Field),
    attrs: FieldAttrs,
    around: &FieldContext<'_>,
    errors: &mut Errors,
) -> Field<'a> {
    let name = syntax.ident.as_ref().map_or_else(|| index.to_string(), tokens::name_of);
    let detail = attrs.detail.and_then(|At { value, span }| match value {
        Some(key) => Some(At { value: key, span }),
        None => key_from_name(syntax.ident.as_ref(), around).or_else(|| {
            errors.at(span, "this field has no name to use as its key; write `detail = \"name\"`");
            None
        }),
    });
    let mut from = attrs.from;
    if let Some(span) = from.take_if(|_| rust_attrs::has(&syntax.attrs, "from")) {
        errors.at(span, "thiserror's `#[from]` implements `From` already; remove `from`");
    }
    let other = around.other_derive;
    Field {
        index,
        ident: syntax.ident.as_ref(),
        name,
        ty: &syntax.ty,
        rust_attrs: &syntax.attrs,
        detail,
        issues: attrs.issues,
        retry_after: attrs.retry_after,
        header: attrs.header,
        message: attrs.message,
        status: attrs.status,
        kind: attrs.kind,
        source: attrs.source.or(from),
        from,
        example: attrs.example.map(Box::new),
        function: None,
        precedes_its_field: false,
        source_of: other.filter(|other| other.is_source(around.variant_attrs, syntax)),
        is_implicit: other.is_some_and(|other| other.is_implicit(syntax)),
        converted: other
            .and_then(|other| other.converted(around.variant_attrs, syntax))
            .map(Box::new),
    }
}

/// The value that `computed` makes of `field`, as a field with that one key.
pub(super) fn computed<'a>(
    field: &Field<'a>,
    Computed { key, name, example, function, follows_plain }: Computed,
    around: &FieldContext<'_>,
    errors: &mut Errors,
) -> Option<Field<'a>> {
    let mut value =
        Field { kind: None, source: None, from: None, source_of: None, ..field.clone() };
    value.make_private();
    match key.value {
        "detail" => {
            value.detail = name.or_else(|| key_from_name(field.ident, around));
            if value.detail.is_none() {
                let remedy = "write `detail(name = \"key\", with = ..)`";
                errors.at(key.span, format!("this field has no name to use as its key; {remedy}"));
                return None;
            }
        }
        "header" => value.header = name,
        "issues" => value.issues = Some(key.span),
        "message" => value.message = Some(key.span),
        "retry_after" => value.retry_after = Some(key.span),
        _ => value.status = Some(key.span),
    }
    (value.example, value.function) = (example.map(Box::new), Some(Box::new(function)));
    value.precedes_its_field = !follows_plain;
    Some(value)
}

fn key_from_name(ident: Option<&Ident>, around: &FieldContext<'_>) -> Option<At<String>> {
    let (name, span) = (tokens::name_of(ident?), ident?.span());
    Some(At { value: around.rename_details.map(|case| case.apply(&name)).unwrap_or(name), span })
}
