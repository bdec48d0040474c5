//! A word for each place inside a schema, of which the names of inner objects are made.

use std::mem;

use super::keywords::{Role, each_subschema, has_type};
use super::naming::word;
use crate::text::json::Json;

/// Whether a generator makes a class or an enum of it.
pub(super) fn is_class(schema: &Json) -> bool {
    schema.member("properties").is_some() || schema.member("enum").is_some()
}

/// Visits each schema directly inside one that stands at `label`, with its own label and whether
/// it needs a name.
pub(super) fn each_labelled(
    schema: &mut Json,
    label: &str,
    visit: &mut dyn FnMut(&mut Json, &str, bool),
) {
    let mut classes = 0;
    each_subschema(schema, &mut |role, inner| {
        classes += usize::from(role == Role::Option && is_class(inner));
    });
    let mut has_list = false;
    each_subschema(schema, &mut |role, inner| {
        let label = match (role, only_word(inner)) {
            (Role::Property(key), _) => word(key),
            (Role::Item | Role::Option, Some(only)) => word(only),
            (Role::Item, _) => singular(label),
            (Role::Value, _) => format!("{label}Value"),
            (Role::Option, _) if has_type(inner, "array") && mem::replace(&mut has_list, true) => {
                format!("Other{label}")
            }
            (Role::Option, _) if classes > 1 || label.is_empty() => variant(inner, label),
            (Role::Option | Role::Part | Role::Limit, _) => label.to_owned(),
        };
        let needs_name = is_class(inner) && !matches!(role, Role::Part | Role::Limit);
        visit(inner, &label, needs_name);
    });
}

/// Whether the label would say a word of its owner's name again, as in `NotFoundErrorError`.
pub(super) fn repeats(owner: &str, label: &str) -> bool {
    owner.ends_with(label) || label == "Error" && owner.contains(label)
}

fn only_word(schema: &Json) -> Option<&str> {
    let Json::Array(values) = schema.member("enum")? else { return None };
    if let [Json::String(only)] = &values[..] { Some(only) } else { None }
}

fn singular(label: &str) -> String {
    match label.strip_suffix('s').filter(|one| !one.ends_with(['s', 'u', 'i'])) {
        Some("Error") => "Item".to_owned(),
        Some("OtherError") => "OtherItem".to_owned(),
        Some(one) => one.strip_suffix("ie").map_or(one.to_owned(), |stem| format!("{stem}y")),
        None => format!("{label}Item"),
    }
}

/// Tells one option of a union from the others: by its tag, else by its first member.
fn variant(option: &Json, label: &str) -> String {
    if option.member("enum").is_some() && has_type(option, "string") {
        return format!("{label}Name");
    }
    let properties = option.member("properties").map(Json::entries).unwrap_or_default();
    let tag = properties.iter().find_map(|(_, property)| property.text_at("const"));
    // A tag may be a type's URL, such as `type.googleapis.com/google.rpc.RetryInfo`.
    let tag = tag.and_then(|tag| tag.rsplit(['/', '.']).next());
    tag.or(properties.first().map(|(key, _)| key.as_str())).map_or(label.to_owned(), word)
}
