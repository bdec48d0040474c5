//! Reading error responses.

mod body;
mod details;
mod display;
mod identify;
mod issue;
mod json;
mod received;
mod retry_after;
mod spreads;

use details::Details;
use received::Received;

pub(crate) mod hidden {}

pub(crate) mod public {
    pub use super::details::Details;
    pub use super::received::Received;
}
