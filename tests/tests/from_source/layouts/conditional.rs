use api_error_catalog::{ApiErrorCatalog, envelope};

#[cfg(any())]
#[rustfmt::skip]
mod never_written;
#[cfg_attr(any(), path = "never_written.rs")]
#[cfg_attr(all(), path = "elsewhere/inside.rs")]
#[allow(clippy::duplicate_mod)]
#[rustfmt::skip]
mod chosen;

#[cfg(not(test))]
type Id = String;
#[cfg(test)]
type Id = u16;

#[cfg(any())]
use never_written::*;
use off::*;

mod off {
    #[cfg(not(test))]
    pub type Count = bool;

    pub use self::inner::*;

    mod inner {
        #![cfg(all(test, not(any())))]
        pub type Count = i8;
    }
}

#[cfg(not(test))]
envelope! { struct Wire(message); }

envelope! {
    #[cfg(any())]
    struct Wire { "never": code }
    #[cfg(test)]
    struct Wire { "code": code, "details": { ..details } }
}

#[derive(Debug)]
#[cfg_attr(test, derive(ApiErrorCatalog), api_error(envelope = Wire))]
pub enum Conditional {
    #[cfg(any())]
    #[api_error(transparent)]
    Off(missing_crate::Error),

    #[cfg_attr(test, cfg_attr(all(), api_error(status = 404), doc = "It is on."))]
    #[cfg_attr(not(test), api_error(status = 410))]
    On {
        #[api_error(detail)]
        id: Id,
        #[cfg(not(test))]
        #[api_error(detail)]
        off: u8,
        #[cfg_attr(test, api_error(detail))]
        count: Count,
    },

    #[api_error(status = 400, message = "{0}")]
    Shifted(#[cfg(any())] u8, #[api_error(example = "first")] String),

    #[api_error(transparent)]
    Chosen(chosen::Inside),
}
