//! Whether to send a failed request again, and when.

mod attempt;
mod decision;
mod policy;

pub use attempt::Attempt;
pub use decision::{Decision, StopReason};
pub use policy::{Jitter, RetryPolicy};
