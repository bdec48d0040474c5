//! Reading error responses.

mod body;
mod details;
mod display;
#[doc(hidden)]
mod fields;
mod identify;
mod issue;
mod json;
mod received;
mod retry_after;
mod spreads;
mod typed;

use details::Details;
use received::Received;

pub(crate) mod hidden {
    pub use core::str::FromStr;

    pub use serde::de::DeserializeOwned;

    pub use super::fields::{
        FromIssues, FromMessage, FromRetryAfter, FromStatus, decode_added_header, decode_detail,
        decode_header, decode_issues, decode_message, decode_private, decode_retry_after,
        decode_status, entry_position,
    };
    pub use super::received::Received;
    pub use super::typed::Decode;
    pub use crate::check::check_decodable;
}

pub(crate) mod public {
    pub use super::details::Details;
    pub use super::received::Received;
    pub use super::typed::Decode;
}
