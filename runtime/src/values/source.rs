//! How an error hands over what caused it.

use std::error::Error;
use std::ops::Deref;
use std::panic::UnwindSafe;

/// All that an error can tell a log.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin<'a> {
    /// The value itself, if the user wrote its `Display`.
    pub(crate) error: Option<&'a dyn Error>,
    /// Its `source` field, which may also be a link in the chain of `error`.
    pub(crate) source: Option<&'a (dyn Error + 'static)>,
}

/// `SourceProbe(field).__source()` finds the first of three methods whose bounds hold: the
/// inherent one, that of [`HoldsError`], and that of [`IsNoSource`], which reports the mistake.
#[derive(Debug)]
pub struct SourceProbe<'a, T>(pub &'a T);

impl<'a, T: Error + 'static> SourceProbe<'a, T> {
    pub fn __source(self) -> &'a (dyn Error + 'static) {
        self.0
    }
}

/// For a `Box<dyn Error>` or an `anyhow::Error`, which are no `Error` themselves.
pub trait HoldsError<'a> {
    fn __source(self) -> &'a (dyn Error + 'static);
}

impl<'a, T: Deref<Target: Source>> HoldsError<'a> for SourceProbe<'a, T> {
    fn __source(self) -> &'a (dyn Error + 'static) {
        (**self.0).as_error()
    }
}

pub trait IsNoSource<'a, T> {
    fn __source(&self) -> &'a (dyn Error + 'static)
    where
        T: Source;
}

impl<'a, T> IsNoSource<'a, T> for SourceProbe<'a, T> {
    fn __source(&self) -> &'a (dyn Error + 'static)
    where
        T: Source,
    {
        self.0.as_error()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `source` or `from` field, because it does not implement `Error`",
    label = "not an error",
    note = "implement `std::error::Error` for it, or remove the key; a nested catalog needs `transparent`"
)]
pub trait Source {
    fn as_error(&self) -> &(dyn Error + 'static);
}

macro_rules! trait_objects {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Source for $type {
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
