//! What an error hands over: its constants, its marked fields, its message and its source.

#[doc(hidden)]
mod computed;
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

#[doc(hidden)]
mod log_level;
#[doc(hidden)]
mod result_probe;
#[doc(hidden)]
mod roles;
#[doc(hidden)]
pub(crate) mod wait;

pub(crate) use gathered::Values;
pub(crate) use log_level::LogLevel;

pub(crate) mod hidden {
    pub use super::computed::{Compute, Computed, VisitResult, call_closure};
    pub use super::constants::Tag;
    pub use super::fields::{Field, Visit};
    pub use super::log_level::LogLevel;
    pub use super::message::{
        Given, MessageWriter, Put, PutAny, count, debugged, put_display, put_formatted, shown, text,
    };
    pub use super::result_probe::{
        ResultProbe, ResultProbeFallback, any_reference, computed_detail, computed_wait,
    };
    pub use super::roles::{
        IsShown, IssuesField, MessageProbe, RetryAfterField, StatusField, WaitProbe,
        WaitProbeFallback, detail, header, issues, retry_after, status,
    };
    pub use super::source::{
        ErrorProbe, FindError, IsNoError, IsNoOption, OptionProbe, Source, SourceProbe,
    };
    pub use crate::__apply as apply;
}
