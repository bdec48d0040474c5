//! What is most likely a mistake, but compiled in an earlier release and so is only a warning.

use crate::catalog::attr::At;
use crate::catalog::model::{Catalog, Entry, Variant};
use crate::catalog::rust_attrs;
use crate::diagnostics;

/// A warning is raised as a deprecation, so `#[allow(deprecated)]` on the variant silences it.
pub fn warnings(catalog: &Catalog<'_>) -> Vec<At<String>> {
    let mut warnings = Vec::new();
    for (variant, entry) in catalog.entries() {
        let found =
            unfilled_placeholder(variant, entry).into_iter().chain(needless_wait(variant, entry));
        let attrs = [variant.rust_attrs, &catalog.syntax.attrs];
        warnings.extend(found.filter(|_| !attrs.into_iter().any(rust_attrs::tolerates_deprecated)));
    }
    warnings
}

/// The client modules fill each `{key}` that names a detail, and show any other as it is.
fn unfilled_placeholder(variant: &Variant<'_>, entry: &Entry<'_>) -> Option<At<String>> {
    let text = entry.attrs.user_message.as_ref()?;
    let keys = variant.values().into_iter().filter_map(|field| field.detail.as_ref());
    let keys: Vec<_> = keys.map(|key| key.value.as_str()).collect();
    let is_name = |name: &str| {
        !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || "_-".contains(it))
    };
    let names = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let name = names.filter(|name| is_name(name)).find(|name| !keys.contains(name))?;
    let remedy = match diagnostics::nearest(name, &keys) {
        Some(guess) => format!("did you mean `{{{guess}}}`?"),
        None => "mark that field `detail`. If a struct around this type adds the detail, put \
                 `#[allow(deprecated)]` on the variant"
            .to_owned(),
    };
    let value = format!(
        "`{{{name}}}` in the `user_message` names no detail of `{}`, so users would see it as it \
         is; {remedy}",
        variant.name,
    );
    Some(At { value, span: entry.attrs.written.span_of("user_message")? })
}

fn needless_wait(variant: &Variant<'_>, entry: &Entry<'_>) -> Option<At<String>> {
    let is_contradicted = entry.attrs.retry == Some("Never")
        && (entry.attrs.retry_after.is_some() || variant.has_value(|it| it.retry_after.is_some()));
    let span = is_contradicted.then(|| entry.attrs.written.span_of("retry")).flatten()?;
    let value = format!(
        "`retry = never` tells clients to give up on `{}`, but its `retry_after` tells them when to \
         come back; write `retry = after_delay`, or remove `retry_after`",
        variant.name,
    );
    Some(At { value, span })
}
