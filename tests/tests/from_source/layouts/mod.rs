//! The ways in which people lay out a crate and name its types.

#![allow(dead_code, unused_imports)]

mod billing;
mod conditional;
mod imports;
#[path = "elsewhere/deep/moved.rs"]
mod moved;
mod named;
mod wrappers;

#[path = "elsewhere"]
mod inline {
    pub mod inside;
}

use api_error_catalog::ApiErrorCatalog;

pub use self::named::*;
use self::{billing::Error as BillingError, moved::sibling};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = billing::wire::Wire)]
#[allow(clippy::redundant_allocation, reason = "a pointer to a pointer is the case under test")]
pub enum Everything {
    #[api_error(transparent)]
    Billing(BillingError),
    #[api_error(transparent)]
    Named(Box<Error>),
    #[api_error(transparent)]
    Child(std::sync::Arc<Box<child::Error>>),
    #[api_error(transparent)]
    Moved(self::moved::Moved),
    #[api_error(transparent)]
    Sibling(sibling::Sibling),
    #[api_error(transparent)]
    Inside(crate::layouts::inline::inside::Inside),
    #[api_error(transparent)]
    Beside(beside::Beside),
    #[api_error(transparent)]
    Again(Box<Self>),
}

api_error_catalog_tests::same_from_source!(
    "tests/from_source/main.rs",
    crate::layouts::Everything,
    crate::layouts::conditional::Conditional,
    crate::layouts::imports::Imported,
    crate::layouts::imports::Aliased,
    crate::layouts::imports::Shadowed,
    crate::layouts::wrappers::Timed,
    crate::layouts::wrappers::Traced<'static, crate::layouts::Error, u8>,
    crate::layouts::wrappers::Both,
    Box<crate::layouts::wrappers::Foreign>,
);
