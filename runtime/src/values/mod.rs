//! What an error hands over: its constants, its marked fields, its message and its source.

#[doc(hidden)]
pub(crate) mod constants;
#[doc(hidden)]
pub(crate) mod fields;
mod gathered;
#[doc(hidden)]
pub(crate) mod message;
mod none_probe;
#[doc(hidden)]
pub(crate) mod source;

pub(crate) use gathered::Values;

pub(crate) mod hidden {
    pub use super::constants::Tag;
    pub use super::fields::{
        IssuesField, RetryAfterField, Visit, detail, header, issues, retry_after,
    };
    pub use super::message::{
        MessageWriter, Put, PutAny, count, debugged, put_formatted, shown, text,
    };
    pub use super::source::{ErrorProbe, HoldsError, IsNoError, IsNoSource, SourceProbe};
}
