//! Reading error responses.
//!
//! A [`plan`] says where an envelope has each slot. `reader` works out a catalog's plans once. For
//! each response, one scan marks the values that the plans ask for, and `reading` collects them
//! within a `budget` of memory.

mod budget;
mod codes;
mod decoded;
mod display;
#[doc(hidden)]
mod fields;
#[cfg(feature = "tonic")]
mod grpc;
mod headers;
mod issue;
pub(crate) mod plan;
mod reader;
mod reading;
mod received;
mod retry_after;
mod spreads;
mod typed;
mod walk;

pub(crate) mod hidden {
    pub use core::str::FromStr;

    pub use serde::de::DeserializeOwned;

    pub use super::fields::{
        FromIssues, FromMessage, FromRetryAfter, FromStatus, IsNoStatus, StatusProbe,
        decode_added_header, decode_detail, decode_header, decode_issues, decode_message,
        decode_private, decode_retry_after, decode_source, entry_position,
    };
    pub use super::received::Received;
    pub use super::typed::{Decode, FailedTypes, decode_nested};
    pub use crate::model::check::check_decodable;
}

pub(crate) mod public {
    pub use super::received::Received;
    pub use super::typed::Decode;
}
