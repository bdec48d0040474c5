//! What the enums that `sets` declares need at run time.

use std::fmt::{self, Debug};

/// `DebugProbe(field).__debug()` finds the inherent method if the field is `Debug`, and that of
/// [`IsNoDebug`] if not.
#[derive(Debug)]
pub struct DebugProbe<'a, T>(pub &'a T);

impl<'a, T: Debug> DebugProbe<'a, T> {
    pub fn __debug(&self) -> &'a dyn Debug {
        self.0
    }
}

pub trait IsNoDebug {
    fn __debug(&self) -> &'static dyn Debug {
        &Unseen
    }
}

impl<T> IsNoDebug for DebugProbe<'_, T> {}

/// Lets a type alias mention types that it does not stand for.
pub trait Itself<Mentioned> {
    type Type;
}

impl<T, Mentioned> Itself<Mentioned> for T {
    type Type = T;
}

struct Unseen;

impl Debug for Unseen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

#[cfg(feature = "export")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_subset_for_set {
    ($set:ident $whole:ident $($variant:literal)*) => {
        #[automatically_derived]
        impl $crate::export::Subset for $set {
            const CATALOG: &'static $crate::Catalog = <$whole as $crate::ApiErrorCatalog>::CATALOG;
            const __PICKED: &'static [$crate::__private::Picked] =
                &[(<$whole as $crate::ApiErrorCatalog>::CATALOG, &[$($variant),*])];
            const __HAS_FALLBACKS: ::core::primitive::bool = true;
        }

        $crate::__private::impl_into_responses!($set);
    };
}

#[cfg(not(feature = "export"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_subset_for_set {
    ($($input:tt)*) => {};
}
