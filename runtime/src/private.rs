//! What generated code and the middleware crate reach for. Not public API: it changes in any
//! release, which is why the three crates pin each other exactly.

pub use api_error_catalog_derive::{DeriveSubset, envelope};
#[cfg(feature = "from-source")]
pub use api_error_catalog_derive::{ResumeFromSource, from_source};
pub use core::convert::{From, TryFrom};
pub use core::error::Error;
pub use core::fmt;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{str, u32};
pub use core::result::Result;
pub use core::{concat, format_args, unreachable};
pub use http::HeaderValue;
pub use serde::{Serialize, Serializer};
pub use std::vec::Vec;

pub use crate::__impl_subset_for_set as impl_subset_for_set;
pub use crate::__origin as origin;
pub use crate::adapters::hidden::*;
pub use crate::decode::hidden::*;
#[cfg(feature = "export")]
pub use crate::generate::export::hidden::*;
pub use crate::generate::page::hidden::*;
pub use crate::model::body::hidden::*;
pub use crate::model::catalog::{BodyCache, Case, ExampleOf, Nested};
pub use crate::model::catalog::{Catalog, Detail, Entry, Fallback, Retry};
pub use crate::model::check::{
    ExampleShape, check_added_detail, check_added_issues, check_example,
};
pub use crate::model::check::{Findings, check_detail, check_issues, check_nested, checked};
pub use crate::model::detail::hidden::*;
pub use crate::model::envelope::{
    Condition, Declaration, Envelope, IssueSlot, Member, Places, Slot, Value,
};
pub use crate::model::grpc::GrpcCode;
pub use crate::model::values::hidden::*;
pub use crate::render::cause::hidden::*;
pub use crate::render::context::hidden::*;
pub use crate::render::error::{ApiErrorCatalog, catalog_source, display, serialize, user_source};
pub use crate::render::event::hidden::*;
pub use crate::render::response::hidden::*;
pub use crate::render::set::{DebugProbe, IsNoDebug, Itself};

/// The envelope of an enum that names none.
pub type DefaultEnvelope = crate::model::envelope::Nested;

/// Calls a closure without the lints that `(|| ..)()` draws.
#[inline]
pub fn call(body: impl FnOnce()) {
    body();
}

/// Where an enum is declared, down to the version of its crate, and then its package's name.
#[doc(hidden)]
#[macro_export]
macro_rules! __origin {
    ($identity:literal) => {
        &[
            ::core::module_path!(),
            ::core::concat!(::core::line!(), ":", ::core::column!(), $identity),
            match ::core::option_env!("CARGO_PKG_VERSION") {
                $crate::__private::Some(version) => version,
                $crate::__private::None => "",
            },
            match ::core::option_env!("CARGO_PKG_NAME") {
                $crate::__private::Some(name) => name,
                $crate::__private::None => "",
            },
        ]
    };
}
