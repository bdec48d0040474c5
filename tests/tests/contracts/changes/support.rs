//! Manifests of catalogs that are declared in place, and their changes as text.

use api_error_catalog::export::Manifest;

/// The manifest of an enum `ApiError` with these attributes and variants.
macro_rules! manifest {
    ([$($key:tt)*] $($variants:tt)*) => {{
        #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
        #[api_error($($key)*)]
        #[allow(dead_code)]
        enum ApiError { $($variants)* }
        let catalog = <ApiError as api_error_catalog::ApiErrorCatalog>::CATALOG;
        api_error_catalog::export::Manifest::from_json(&catalog.manifest().to_json()).unwrap()
    }};
    ($($variants:tt)*) => { manifest!([envelope = api_error_catalog::envelope::Nested] $($variants)*) };
}
pub(super) use manifest;

/// A line for each change, marked with `!` if it is breaking and `+` if not.
pub fn changes(released: &Manifest, now: &Manifest) -> String {
    let lines = now.changes_since(released).into_iter();
    let lines = lines.map(|it| format!("{} {it}", if it.is_breaking() { '!' } else { '+' }));
    Vec::from_iter(lines).join("\n")
}

/// The same without the advice.
pub fn facts(released: &Manifest, now: &Manifest) -> String {
    let changes = changes(released, now);
    Vec::from_iter(changes.lines().map(|line| line.split_once("; ").unwrap().0)).join("\n")
}
