//! From the syntax and its attributes to the model.

mod field;
mod sets;
mod variant;

use syn::{Attribute, Data, DeriveInput};

use super::attr::{CatalogAttrs, KeyPosition, VariantAttrs};
use super::model::{Catalog, ItemKind};
use super::other_derives::OtherDerive;
use super::rust_attrs;
use crate::diagnostics::Errors;
use variant::{Lowering, Syntax};

pub fn catalog<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Catalog<'a> {
    let (shape, syntax) = variants_of(input);
    let (mut attrs, keys) = match &input.data {
        Data::Enum(_) => CatalogAttrs::read(&input.attrs, KeyPosition::Enum, errors),
        Data::Struct(_) => CatalogAttrs::read(&input.attrs, KeyPosition::Struct, errors),
        Data::Union(data) => {
            let message = "a union cannot be an `ApiErrorCatalog`; declare an enum or a struct";
            errors.at(data.union_token.span, message);
            CatalogAttrs::read(&input.attrs, KeyPosition::Struct, &mut Errors::default())
        }
    };
    let mut has_own_display = keys.display().is_some();
    let (defaults, mut structs_keys) =
        if shape == ItemKind::Enum { (keys, None) } else { (VariantAttrs::default(), Some(keys)) };
    let other_derive = OtherDerive::find(&input.attrs, &syn::Fields::Unit)
        .or_else(|| syntax.iter().find_map(|it| OtherDerive::find(it.attrs, it.fields)));
    let tolerates_deprecated = tolerates_deprecated(&input.attrs, &syntax);

    let mut lowering = Lowering {
        input,
        attrs: &attrs,
        defaults: &defaults,
        other_derive,
        entry_count: 0,
        errors,
    };
    let mut variants = Vec::new();
    for syntax in syntax {
        let keys = structs_keys
            .take()
            .unwrap_or_else(|| VariantAttrs::read(syntax.attrs, lowering.errors));
        has_own_display |= keys.display().is_some();
        variants.push(lowering.variant(&syntax, keys));
    }
    let sets = sets::lower(input, std::mem::take(&mut attrs.sets), &variants, errors);
    Catalog {
        syntax: input,
        ident: &input.ident,
        generics: &input.generics,
        shape,
        attrs,
        variants,
        sets,
        default_log: defaults.log,
        default_target: defaults.same_as,
        other_derive,
        has_own_display,
        tolerates_deprecated,
    }
}

fn variants_of(input: &DeriveInput) -> (ItemKind, Vec<Syntax<'_>>) {
    match &input.data {
        Data::Enum(data) => {
            let variants =
                data.variants.iter().map(|syn::Variant { ident, attrs, fields, .. }| Syntax {
                    ident,
                    attrs,
                    fields,
                    is_struct: false,
                });
            (ItemKind::Enum, variants.collect())
        }
        Data::Struct(data) => {
            let DeriveInput { ident, attrs, .. } = input;
            (ItemKind::Struct, vec![Syntax { ident, attrs, fields: &data.fields, is_struct: true }])
        }
        Data::Union(_) => (ItemKind::Union, Vec::new()),
    }
}

fn tolerates_deprecated(attrs: &[Attribute], variants: &[Syntax<'_>]) -> bool {
    rust_attrs::has(attrs, "deprecated")
        || rust_attrs::tolerates_deprecated(attrs)
        || variants.iter().any(|variant| {
            rust_attrs::tolerates_deprecated(variant.attrs)
                || variant.fields.iter().any(|field| rust_attrs::tolerates_deprecated(&field.attrs))
        })
}
