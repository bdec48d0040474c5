//! What an enum's adapter key expands to when its feature is off.

#[cfg(not(feature = "axum"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_axum {
    ($($input:tt)*) => {
        ::core::compile_error! {
            "the key `axum` needs the feature `axum`: add `features = [\"axum\"]` to the api-error-catalog dependency in Cargo.toml"
        }
    };
}

#[cfg(not(feature = "actix"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_actix {
    ($($input:tt)*) => {
        ::core::compile_error! {
            "the key `actix` needs the feature `actix`: add `features = [\"actix\"]` to the api-error-catalog dependency in Cargo.toml"
        }
    };
}

#[cfg(not(feature = "tonic"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_tonic {
    ($($input:tt)*) => {
        ::core::compile_error! {
            "the key `tonic` needs the feature `tonic`: add `features = [\"tonic\"]` to the api-error-catalog dependency in Cargo.toml"
        }
    };
}

// A set's enum has reported the missing feature already.
#[cfg(not(feature = "axum"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_axum_for_set {
    ($($input:tt)*) => {};
}

#[cfg(not(feature = "actix"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_actix_for_set {
    ($($input:tt)*) => {};
}

#[cfg(not(feature = "tonic"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_tonic_for_set {
    ($($input:tt)*) => {};
}
