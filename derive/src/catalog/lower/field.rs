//! A field and its keys.

use syn::Attribute;

use crate::catalog::attr::{At, FieldAttrs};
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
    let detail = attrs.detail.and_then(|At { value, span }| match (value, &syntax.ident) {
        (Some(key), _) => Some(At { value: key, span }),
        (None, Some(ident)) => {
            let renamed = around.rename_details.map(|case| case.apply(&name));
            Some(At { value: renamed.unwrap_or_else(|| name.clone()), span: ident.span() })
        }
        (None, None) => {
            let message = "this field has no name to use as its key; write `detail = \"name\"`";
            errors.at(span, message);
            None
        }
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
        source_of: other.filter(|other| other.is_source(around.variant_attrs, syntax)),
        is_implicit: other.is_some_and(|other| other.is_implicit(syntax)),
        converted: other
            .and_then(|other| other.converted(around.variant_attrs, syntax))
            .map(Box::new),
    }
}
