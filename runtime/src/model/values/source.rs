//! How an error hands over what caused it.

use std::error::Error;
use std::fmt::{self, Display};
use std::ops::Deref;
use std::panic::UnwindSafe;

/// All that an error can tell a log.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin<'a> {
    /// The value itself, if the user wrote its `Display`.
    pub(crate) error: Option<&'a dyn Error>,
    /// Its `source` field, which may also be a link in the chain of `error`.
    pub(crate) source: Option<Source<'a>>,
}

/// The value of a `source` field.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Error(&'a (dyn Error + 'static)),
    /// What is only `Display`. `{:#}` gives the whole chain of a report.
    Text(&'a dyn Display),
}

impl<'a> Source<'a> {
    pub fn error(self) -> Option<&'a (dyn Error + 'static)> {
        match self {
            Self::Error(error) => Some(error),
            Self::Text(_) => None,
        }
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}

/// `OptionProbe(field).__present()` finds the inherent method for an `Option`, whatever its type is
/// called, and that of [`IsNoOption`] for any other.
#[derive(Debug)]
pub struct OptionProbe<'a, T>(pub &'a T);

impl<'a, T> OptionProbe<'a, Option<T>> {
    pub fn __present(self) -> Option<&'a T> {
        self.0.as_ref()
    }
}

pub trait IsNoOption<'a, T> {
    fn __present(self) -> Option<&'a T>;
}

impl<'a, T> IsNoOption<'a, T> for OptionProbe<'a, T> {
    fn __present(self) -> Option<&'a T> {
        Some(self.0)
    }
}

/// `SourceProbe(field).__source()` finds the first of three methods whose bounds hold: the
/// inherent one, that of [`HoldsError`], and that of [`IsText`], which reports a mistake.
#[derive(Debug)]
pub struct SourceProbe<'a, T>(pub &'a T);

impl<'a, T: Error + 'static> SourceProbe<'a, T> {
    pub fn __source(self) -> Source<'a> {
        Source::Error(self.0)
    }
}

/// For a `Box<dyn Error>` or an `anyhow::Error`, which are no `Error` themselves.
pub trait HoldsError<'a> {
    fn __source(self) -> Source<'a>;
}

impl<'a, T: Deref<Target: ErrorObject>> HoldsError<'a> for SourceProbe<'a, T> {
    fn __source(self) -> Source<'a> {
        Source::Error((**self.0).as_error())
    }
}

pub trait IsText<'a, T> {
    fn __source(&self) -> Source<'a>
    where
        T: SourceText;
}

impl<'a, T> IsText<'a, T> for SourceProbe<'a, T> {
    fn __source(&self) -> Source<'a>
    where
        T: SourceText,
    {
        Source::Text(self.0.as_display())
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `source` or `from` field, because it implements neither `Error` nor `Display`",
    label = "this field is logged",
    note = "implement `std::error::Error` or `Display` for it, or remove the key; a nested catalog needs `transparent`"
)]
pub trait SourceText {
    fn as_display(&self) -> &dyn Display;
}

#[diagnostic::do_not_recommend]
impl<T: Display> SourceText for T {
    fn as_display(&self) -> &dyn Display {
        self
    }
}

pub fn text_source<T: SourceText>(value: &T) -> Source<'_> {
    Source::Text(value.as_display())
}

pub trait ErrorObject {
    fn as_error(&self) -> &(dyn Error + 'static);
}

macro_rules! trait_objects {
    ($($type:ty),*) => {$(
        impl ErrorObject for $type {
            fn as_error(&self) -> &(dyn Error + 'static) {
                self
            }
        }
    )*};
}

trait_objects!(dyn Error, dyn Error + Send, dyn Error + Send + Sync);
trait_objects!(dyn Error + Send + Sync + UnwindSafe);

/// `ErrorProbe(value).__error()` finds the inherent method if the user made the enum an `Error`,
/// and that of [`IsNoError`] if not.
#[derive(Debug)]
pub struct ErrorProbe<'a, T>(pub &'a T);

impl<'a, T: Error> ErrorProbe<'a, T> {
    pub fn __error(&self) -> Option<&'a dyn Error> {
        Some(self.0)
    }
}

pub trait IsNoError<'a> {
    fn __error(&self) -> Option<&'a dyn Error> {
        None
    }
}

impl<'a, T> IsNoError<'a> for ErrorProbe<'a, T> {}
