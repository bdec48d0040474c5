//! Checks that `from_source!` gives the same documents as the real type.

use api_error_catalog::Catalog;

/// Declares a test for some catalogs. It takes the root file of their crate, and paths that hold
/// both in that file and where the macro is called.
///
/// Add each catalog that is declared outside a function, and whose details have types from `std`.
#[macro_export]
macro_rules! same_from_source {
    ($root:literal, $($catalog:ty),+ $(,)?) => {
        #[test]
        fn from_source_gives_the_same_documents() {
            $($crate::from_source::assert_same_documents(
                stringify!($catalog),
                ::api_error_catalog::from_source!($root, $catalog),
                <$catalog as ::api_error_catalog::ApiErrorCatalog>::CATALOG,
            );)+
        }
    };
}

#[track_caller]
pub fn assert_same_documents(name: &str, read: &'static Catalog, real: &'static Catalog) {
    for ((kind, read), (_, real)) in documents(read).iter().zip(&documents(real)) {
        let difference = read.lines().zip(real.lines()).find(|(read, real)| read != real);
        assert!(read == real, "the {kind} of `{name}` differs from the real one: {difference:#?}");
    }
}

fn documents(catalog: &'static Catalog) -> [(&'static str, String); 6] {
    [
        ("page", catalog.markdown()),
        ("HTML page", catalog.page().to_html()),
        ("manifest", catalog.manifest().to_json()),
        ("OpenAPI document", catalog.openapi()),
        ("TypeScript module", catalog.typescript()),
        ("Python module", catalog.python()),
    ]
}
