//! The rules across keys, fields and variants: a function each.

mod codes;
mod exposure;
mod fields;
mod same_as;
mod warnings;

pub use self::exposure::{Suspect, suspects};
pub use self::warnings::warnings;
use super::attr::At;
use super::model::Catalog;
use crate::diagnostics::Errors;

pub fn catalog(catalog: &mut Catalog<'_>, errors: &mut Errors) {
    display_has_one_author(catalog, errors);
    same_as::messages_need_no_value(catalog, errors);
    for variant in &mut catalog.variants {
        fields::delegates_send_no_field(variant, errors);
        fields::issues_are_nothing_else(variant, errors);
        fields::single_roles_have_one_field(variant, errors);
        fields::from_is_the_only_field(variant, errors);
        fields::examples_have_a_use(variant, errors);
        fields::detail_keys_are_distinct(variant, errors);
        fields::headers_of_a_field_are_distinct(variant, errors);
        exposure::internals_need_consent(variant, catalog.has_own_display, errors);
    }
    fields::loops_add_no_details(catalog, errors);
    codes::codes_are_distinct(catalog, errors);
    codes::retired_codes_stay_unused(catalog, errors);
    codes::fallbacks_are_distinct(catalog, errors);
    fields::from_types_are_distinct(catalog, errors);
    same_as::targets_are_constant(catalog, errors);
}

fn display_has_one_author(catalog: &Catalog<'_>, errors: &mut Errors) {
    let Some(At { value: true, span }) = catalog.attrs.display else { return };
    if let Some(other) = catalog.other_derive {
        errors
            .at(span, format!("{} writes `Display` already; remove `display`", other.attribute()));
    } else if catalog.has_own_display {
        errors
            .at(span, "`message = display` needs a `Display` of your own; remove `display = true`");
    }
}
