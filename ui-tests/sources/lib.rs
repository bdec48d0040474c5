// What the cases in `cases/from_source` read. Nothing compiles it.

use api_error_catalog::ApiErrorCatalog;
use billing::BillingError;

mod never_written;
#[path = "lib.rs"]
mod itself;

pub enum Plain { Failure }

#[cfg(any())]
#[derive(ApiErrorCatalog)]
pub enum SwitchedOff {}

#[derive(ApiErrorCatalog)]
pub struct Generic<K>(#[api_error(kind)] K);

#[derive(ApiErrorCatalog)]
pub struct AroundAnotherCrate(#[api_error(kind)] BillingError);

#[derive(ApiErrorCatalog)]
pub struct AroundAProjection(#[api_error(kind)] <Plain as Fallible>::Error);

#[doc = describe!()]
#[derive(ApiErrorCatalog)]
#[api_error(status = 400)]
pub struct Described;

mod by_glob {
    use billing::*;

    #[derive(ApiErrorCatalog)]
    pub struct Error(#[api_error(kind)] BillingError);
}

mod by_macro {
    declare_errors!(Declared, Wire);

    #[derive(ApiErrorCatalog)]
    pub struct AroundIt(#[api_error(kind)] Declared);

    #[derive(ApiErrorCatalog)]
    #[api_error(status = 400, envelope = Wire)]
    pub struct InItsEnvelope;
}

mod cycles {
    pub mod a { pub use super::b::Error; }
    pub mod b { pub use super::a::Error; }

    pub type First = Box<Second>;
    pub type Second = First;

    #[derive(ApiErrorCatalog)]
    pub struct Outer(#[api_error(kind)] Box<Inner>);

    #[derive(ApiErrorCatalog)]
    pub struct Inner(#[api_error(kind)] Outer);
}
