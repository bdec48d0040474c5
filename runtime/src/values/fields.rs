//! How the marked fields of a variant reach the renderer.

use std::fmt::{self, Display};
use std::time::Duration;

use serde::Serialize;

use super::message::MessageWriter;
use super::none_probe;
use super::source::Origin;
use crate::issues::{Issue, Issues};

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
    RetryAfter(Option<Duration>),
    Header(Option<&'a dyn Display>),
    /// Replaces the declared message.
    Message(Option<&'a dyn Display>),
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

#[diagnostic::do_not_recommend]
impl<T: Serialize> DetailValue for T {
    fn write_json(&self, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        serde_json::to_writer(&mut *out, self).is_ok()
            && !(out[start..] == *b"null" && none_probe::is_none(self))
    }
}

#[inline]
pub fn detail<T: DetailValue>(value: &T) -> Field<'_> {
    Field::Detail(value)
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be marked `issues`",
    label = "not a list of issues",
    note = "give the field the type `api_error_catalog::Issues`, or a `Box` or `Option` of it"
)]
pub trait IssuesField {
    fn as_issues(&self) -> &[Issue];
}

#[diagnostic::do_not_recommend]
impl IssuesField for Issues {
    fn as_issues(&self) -> &[Issue] {
        self.as_slice()
    }
}

#[diagnostic::do_not_recommend]
impl<T: IssuesField> IssuesField for Option<T> {
    fn as_issues(&self) -> &[Issue] {
        self.as_ref().map_or(&[], T::as_issues)
    }
}

#[diagnostic::do_not_recommend]
impl<T: IssuesField> IssuesField for Box<T> {
    fn as_issues(&self) -> &[Issue] {
        T::as_issues(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: IssuesField> IssuesField for &T {
    fn as_issues(&self) -> &[Issue] {
        T::as_issues(self)
    }
}

#[inline]
pub fn issues<T: IssuesField>(value: &T) -> Field<'_> {
    Field::Issues(value.as_issues())
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be marked `retry_after`",
    label = "not a length of time",
    note = "give the field the type `Duration`, an integer of whole seconds, or an `Option` of either"
)]
pub trait RetryAfterField {
    fn wait(&self) -> Option<Duration>;
}

#[diagnostic::do_not_recommend]
impl RetryAfterField for Duration {
    fn wait(&self) -> Option<Duration> {
        Some(*self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: RetryAfterField> RetryAfterField for Option<T> {
    fn wait(&self) -> Option<Duration> {
        self.as_ref()?.wait()
    }
}

macro_rules! whole_seconds {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl RetryAfterField for $type {
            fn wait(&self) -> Option<Duration> {
                // A wait that has already passed is no wait.
                Some(Duration::from_secs(u64::try_from(*self).unwrap_or(0)))
            }
        }
    )*};
}

whole_seconds!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

#[inline]
pub fn retry_after<T: RetryAfterField>(value: &T) -> Field<'static> {
    Field::RetryAfter(value.wait())
}

/// `Kind` keeps the two impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `header`, because it does not implement `Display`",
    label = "this field is sent as a header's value",
    note = "implement `Display` for it; an `Option` of such a type will do, too"
)]
pub trait HeaderField<Kind> {
    fn value(&self) -> Option<&dyn Display>;
}

#[diagnostic::do_not_recommend]
impl<T: Display> HeaderField<()> for T {
    fn value(&self) -> Option<&dyn Display> {
        Some(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Display> HeaderField<Option<()>> for Option<T> {
    fn value(&self) -> Option<&dyn Display> {
        Some(self.as_ref()?)
    }
}

#[inline]
pub fn header<Kind, T: HeaderField<Kind>>(value: &T) -> Field<'_> {
    Field::Header(value.value())
}
