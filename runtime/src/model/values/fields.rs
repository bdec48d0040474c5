//! How the marked fields of a variant reach the renderer.

use std::fmt::{self, Display};

use http::StatusCode;

use super::computed::Computed;
use super::constants::Constants;
use super::log_level::LogLevel;
use super::message::{Given, MessageWriter};
use super::source::Origin;
use super::wait::Wait;
use crate::model::issues::Issue;

/// An error's values with its type erased, so that the renderer compiles once.
pub(crate) trait Fields {
    /// Writes the message, if it has placeholders.
    fn message(&self, _out: &mut MessageWriter) {}

    /// Details and headers come in the order in which the entry lists them.
    fn visit<'a>(&'a self, visit: &mut Visit<'_, 'a>);

    fn origin(&self) -> Origin<'_> {
        Origin::default()
    }
}

pub type Visit<'visit, 'a> = dyn FnMut(Field<'a>) + 'visit;

pub enum Field<'a> {
    Detail(&'a dyn DetailValue),
    Issues(&'a [Issue]),
    RetryAfter(Option<Wait>),
    Header(Option<&'a dyn Display>),
    ComputedDetail(Computed<'a>),
    ComputedIssues(Computed<'a>),
    ComputedHeader(Computed<'a>),
    /// Replaces the declared message.
    Message(Option<Given<'a>>),
    /// Replaces the declared status.
    Status(Option<StatusCode>),
    /// The `log` of a variant that has no entry of its own.
    Log(LogLevel),
    /// The `log` of such a variant's enum, for an error that has none.
    DefaultLog(LogLevel),
    /// The details and headers that follow stand beside a `kind`, and these constants name them.
    Added(&'static Constants),
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").finish_non_exhaustive()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `detail`, because it does not implement `Serialize`",
    label = "this field is sent as JSON",
    note = "implement `serde::Serialize` for it, or remove `detail` to keep the field private"
)]
pub trait DetailValue {
    /// Appends the value, and says whether to keep it: not if it is `None`, or failed half-way.
    fn write_json(&self, out: &mut Vec<u8>) -> bool;
}
