//! What generated code and the middleware crate reach for. Not public API: it changes in any
//! release, which is why the three crates pin each other exactly.

pub use api_error_catalog_derive::envelope;
pub use core::convert::{From, TryFrom};
pub use core::error::Error;
pub use core::fmt;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::str;
pub use core::result::Result;
pub use core::{concat, format_args, unreachable};
pub use http::HeaderValue;
pub use serde::{Serialize, Serializer};
pub use std::vec::Vec;

pub use crate::__impl_subset_for_set as impl_subset_for_set;
pub use crate::__origin as origin;
pub use crate::adapters::hidden::*;
pub use crate::body::hidden::*;
pub use crate::catalog::{BodyCache, Case, ExampleOf, Nested};
pub use crate::catalog::{Catalog, Detail, Entry, Fallback, Retry};
pub use crate::cause::hidden::*;
pub use crate::check::{ExampleShape, check_added_detail, check_added_issues, check_example};
pub use crate::check::{Findings, check_detail, check_issues, check_nested, checked};
pub use crate::context::hidden::*;
pub use crate::decode::hidden::*;
pub use crate::detail::hidden::*;
pub use crate::envelope::{
    Condition, Declaration, Envelope, IssueSlot, Member, Places, Slot, Value,
};
pub use crate::error::{ApiErrorCatalog, display, serialize, user_source};
#[cfg(feature = "export")]
pub use crate::export::hidden::*;
pub use crate::page::hidden::*;
pub use crate::response::hidden::*;
pub use crate::set::{DebugProbe, IsNoDebug};
pub use crate::values::hidden::*;

/// The envelope of an enum that names none.
pub type DefaultEnvelope = crate::envelope::Nested;

/// Calls a closure without the lints that `(|| ..)()` draws.
#[inline]
pub fn call(body: impl FnOnce()) {
    body();
}

/// Where an enum is declared, down to the version of its crate.
#[doc(hidden)]
#[macro_export]
macro_rules! __origin {
    ($identity:literal) => {
        &[
            ::core::concat!(
                ::core::module_path!(),
                ::core::line!(),
                ":",
                ::core::column!(),
                $identity
            ),
            match ::core::option_env!("CARGO_PKG_VERSION") {
                $crate::__private::Some(version) => version,
                $crate::__private::None => "",
            },
        ]
    };
}
