//! Some of a catalog's errors, such as those of one endpoint.

use std::collections::HashSet;
use std::ptr;

use http::StatusCode;

use super::openapi;
use crate::model::catalog::{Catalog, Entry, Nested, Visited};

/// Some of a catalog's errors. [`subset!`](crate::subset!) and the key `sets` implement it; it cannot be
/// implemented by hand.
pub trait Subset {
    /// The catalog through which they are sent.
    const CATALOG: &'static Catalog;

    /// Their entries, each once and in the catalog's order.
    fn entries() -> impl Iterator<Item = &'static Entry> {
        let chosen = chosen(Self::__PICKED);
        Self::CATALOG.entries().filter(move |&entry| chosen.contains(&ptr::from_ref(entry)))
    }

    /// As [`Catalog::openapi`], with these errors only. A set has the catalog's fallbacks too, as
    /// the error layer can send those for any endpoint.
    fn openapi() -> String {
        openapi::document(Self::CATALOG, &documented::<Self>())
    }

    #[doc(hidden)]
    const __PICKED: &'static [Picked];

    #[doc(hidden)]
    const __HAS_FALLBACKS: bool = false;
}

/// The entries of a subset's OpenAPI description.
#[doc(hidden)]
pub fn documented<S: Subset + ?Sized>() -> Vec<&'static Entry> {
    let mut chosen = chosen(S::__PICKED);
    if S::__HAS_FALLBACKS {
        let statuses = (400..=599).filter_map(|status| StatusCode::from_u16(status).ok());
        chosen.extend(
            statuses.filter_map(|status| S::CATALOG.fallback_for(status)).map(ptr::from_ref),
        );
    }
    S::CATALOG.entries().filter(|&entry| chosen.contains(&ptr::from_ref(entry))).collect()
}

/// An enum's catalog, and the names of some of its variants.
#[doc(hidden)]
pub type Picked = (&'static Catalog, &'static [&'static str]);

fn chosen(picked: &[Picked]) -> HashSet<*const Entry> {
    let mut entries = Vec::new();
    for &(catalog, names) in picked {
        // A struct has no variants to name, so it stands for all its errors unless some are picked.
        let is_inside =
            |&(other, _): &Picked| other.id != catalog.id && is_or_nests(catalog, other);
        if catalog.is_struct && !picked.iter().any(is_inside) {
            entries.extend(catalog.entries());
        }
        let mut names: HashSet<_> =
            names.iter().map(|name| name.trim_start_matches("r#")).collect();
        entries.extend(catalog.own.iter().filter(|entry| names.remove(entry.variant())));
        let aliases = catalog.aliases.iter().filter(|(name, _)| names.remove(name));
        entries.extend(aliases.map(|&(_, target)| &catalog.own[target]));
        let nested = catalog.nested.iter().filter(|nested| names.remove(nested.variant));
        entries.extend(nested.flat_map(|nested| nested.catalog.entries()));
        // Any other variant has a box of the enum itself as its `kind`, so it can be any error.
        if !names.is_empty() {
            entries.extend(catalog.entries());
        }
    }
    entries.into_iter().map(ptr::from_ref).collect()
}

#[doc(hidden)]
pub const fn is_or_nests(outer: &Catalog, inner: &Catalog) -> bool {
    reaches(outer, inner, &mut Visited::new())
}

const fn reaches(outer: &Catalog, inner: &Catalog, visited: &mut Visited) -> bool {
    let mut rest = outer.nested;
    while let [Nested { catalog, .. }, later @ ..] = rest {
        if visited.insert(catalog) && reaches(catalog, inner, visited) {
            return true;
        }
        rest = later;
    }
    outer.id == inner.id
}

/// Names the errors that one endpoint can send, for its OpenAPI description.
///
/// It declares a struct that implements [`Subset`] and, with the feature `utoipa`, utoipa's
/// `IntoResponses`. A `same_as` variant stands for its target, and a `transparent` variant for all
/// errors of the nested catalog. To include only some of those, name the nested catalog and its
/// variants after a `+`. Write a struct with empty braces: `Error {}` stands for all its errors,
/// and `Error {} + Kind { NotFound }` for only those variants of its kind.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, export::Subset, subset};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 404)]
///     OrderNotFound,
///     #[api_error(status = 409)]
///     OrderExists,
///     #[api_error(transparent)]
///     Billing(BillingError),
/// }
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum BillingError {
///     #[api_error(status = 402)]
///     CardDeclined,
///     #[api_error(status = 402)]
///     PlanExpired,
/// }
///
/// subset! {
///     pub struct PayOrderErrors: ApiError { OrderNotFound } + BillingError { CardDeclined }
/// }
///
/// let codes: Vec<_> = PayOrderErrors::entries().map(|entry| entry.code()).collect();
/// assert_eq!(codes, ["order_not_found", "card_declined"]);
/// ```
///
/// A misspelt variant is a compile error, and so is an enum after a `+` that is not nested in the
/// first catalog.
#[macro_export]
macro_rules! subset {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident: $catalog:ty { $($variant:ident),* $(,)? }
        $(+ $nested:ty { $($nested_variant:ident),* $(,)? })*
    )*) => {$(
        $(#[$attribute])*
        #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
        #[derive($crate::__private::DeriveSubset)]
        #[__subset([$crate] [$catalog] [$($variant)*] $([$nested] [$($nested_variant)*])*)]
        $visibility struct $name;
    )*};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __assert_nests {
    ($catalog:ty, $nested:ty) => {
        const _: () = ::core::assert!(
            $crate::__private::is_or_nests(
                <$catalog as $crate::ApiErrorCatalog>::CATALOG,
                <$nested as $crate::ApiErrorCatalog>::CATALOG,
            ),
            "{}",
            ::core::concat!(
                "`",
                ::core::stringify!($catalog),
                "` cannot send `",
                ::core::stringify!($nested),
                "`; give it a `transparent` variant for that enum, or take that out of the subset",
            ),
        );
    };
}

#[cfg(not(feature = "utoipa"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_into_responses {
    ($name:ident) => {};
}

#[cfg(feature = "utoipa")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_into_responses {
    ($name:ident) => {
        impl $crate::__private::UtoipaIntoResponses for $name {
            fn responses() -> $crate::__private::ResponsesByStatus {
                $crate::__private::utoipa_responses(
                    <Self as $crate::export::Subset>::CATALOG,
                    &mut ::core::iter::IntoIterator::into_iter(
                        $crate::__private::documented::<Self>(),
                    ),
                )
            }
        }
    };
}
