//! A catalog for a build script.

/// Reads a catalog from the package's source files, so that its build script can write documents.
///
/// A build script cannot depend on its own package. This macro reads the declaration instead, and
/// gives a [`&'static Catalog`](crate::Catalog). It takes the crate's root file, relative to
/// `Cargo.toml`, and the type's path in that crate.
///
/// ```toml
/// [build-dependencies]
/// api-error-catalog = { git = "<the URL that you cloned>", features = ["from-source"] }
/// ```
///
/// ```ignore
/// // build.rs
/// use api_error_catalog::{export, from_source};
///
/// fn main() -> std::io::Result<()> {
///     let catalog = from_source!("src/main.rs", errors::ApiError);
///     export::write_if_changed("docs/errors.md", &catalog.markdown())?;
///     Ok(())
/// }
/// ```
///
/// - It follows modules, imports and type aliases to the type, to the catalogs that it nests and to
///   their envelopes. It does not expand your own macros.
/// - It needs no other build dependency, except a crate that declares a nested catalog or an envelope.
/// - It prints `cargo::rerun-if-changed` for each file that it read.
/// - `cfg` conditions are those of the build script: the package's features, and the host's target.
/// - Mistakes in attributes are left to the real build, which reports them where they are.
/// - A detail whose type is not from `std` or this crate, or that a function computes, is described
///   as any JSON value. So guard the manifest from a test, which sees the real type.
#[cfg(feature = "from-source")]
#[macro_export]
macro_rules! from_source {
    ($($input:tt)*) => {
        $crate::__private::from_source!(($crate) $($input)*)
    };
}

#[cfg(not(feature = "from-source"))]
#[doc(hidden)]
#[macro_export]
macro_rules! from_source {
    ($($input:tt)*) => {
        ::core::compile_error!(
            "`from_source!` needs the feature `from-source`: add `features = [\"from-source\"]` to api-error-catalog under `[build-dependencies]` in Cargo.toml"
        )
    };
}
