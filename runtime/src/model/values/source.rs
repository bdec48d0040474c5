//! How an error hands over what caused it.

use std::error::Error;
use std::fmt::{self, Display};
use std::ops::Deref;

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
    /// An error that borrows, which `Error::source` cannot return.
    Borrowed(&'a dyn Error),
    /// A generic catalog inside itself, of which it is not known that it is an `Error`.
    Catalog(&'a dyn Chained),
    /// What is only `Display`. `{:#}` gives the whole chain of a report.
    Text(&'a dyn Display),
}

/// A link in a chain of causes.
pub trait Chained: Display {
    fn next(&self) -> Option<Source<'_>>;
}

impl<'a> Source<'a> {
    /// The first link that `Error::source` can return.
    pub fn error(self) -> Option<&'a (dyn Error + 'static)> {
        match self {
            Self::Error(error) => Some(error),
            Self::Catalog(catalog) => catalog.next()?.error(),
            Self::Borrowed(_) | Self::Text(_) => None,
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

/// `(&&&&SourceProbe(field)).__find()` gives the error that the field is, or that it points to.
/// The compiler drops one `&` after another until the bounds of an impl hold, so each impl looks
/// through one more pointer than the one before, and the last takes any type.
#[derive(Debug)]
pub struct SourceProbe<'a, T: ?Sized>(pub &'a T);

pub trait FindError {
    type Found;

    fn __find(self) -> Self::Found;
}

type Pointee<T> = <T as Deref>::Target;

macro_rules! find_behind_pointers {
    ($([$($references:tt)*] $target:ty, where $($pointer:ty),*;)*) => {$(
        impl<'a, T: ?Sized> FindError for $($references)* SourceProbe<'a, T>
        where
            $($pointer: Deref + 'a,)*
            $target: Error + 'a,
        {
            type Found = AnError<'a, $target>;

            #[inline]
            fn __find(self) -> Self::Found {
                AnError::<$target>(self.0)
            }
        }
    )*};
}

find_behind_pointers! {
    [& & & &] T, where;
    [& & &] Pointee<T>, where T;
    [& &] Pointee<Pointee<T>>, where T, Pointee<T>;
    [&] Pointee<Pointee<Pointee<T>>>, where T, Pointee<T>, Pointee<Pointee<T>>;
}

impl<'a, T: ?Sized> FindError for SourceProbe<'a, T> {
    type Found = NoError<'a, T>;

    #[inline]
    fn __find(self) -> Self::Found {
        NoError(self.0)
    }
}

impl<T: ?Sized> Clone for SourceProbe<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for SourceProbe<'_, T> {}

/// It has the same methods as [`NoError`]. Each source method takes this value's own field.
#[derive(Debug)]
pub struct AnError<'a, T: ?Sized>(pub &'a T);

impl<'a, T: ?Sized> AnError<'a, T> {
    #[inline]
    pub fn __source(&self, error: &'a (dyn Error + 'static)) -> Source<'a> {
        Source::Error(error)
    }

    #[inline]
    pub fn __borrowed_source(&self, error: &'a dyn Error) -> Source<'a> {
        Source::Borrowed(error)
    }

    /// For what a reference points to.
    #[inline]
    pub fn __referent_source<R>(&self, error: &'a (dyn Error + 'static), _: &R) -> Source<'a> {
        Source::Error(error)
    }

    #[deprecated = "this field is an error, and the `message` sends its text to clients; take it \
                    out of the message and mark it `source`, which logs it, or add `expose` to the \
                    variant if you mean to send it"]
    pub fn sent_in_message(&self) {}

    #[deprecated = "this field is an error, and the enum's `message = display` may send its text to \
                    clients; give the variant its own `status` and `message`, or add `expose` to it \
                    if you mean to send that text"]
    pub fn sent_in_display(&self) {}
}

#[derive(Debug)]
pub struct NoError<'a, T: ?Sized>(pub &'a T);

impl<'a, T: ?Sized> NoError<'a, T> {
    pub fn __source(&self, value: &'a T) -> Source<'a>
    where
        T: SourceText + Sized,
    {
        Source::Text(value.as_display())
    }

    pub fn __borrowed_source(&self, value: &'a T) -> Source<'a>
    where
        T: SourceText + Sized,
    {
        self.__source(value)
    }

    /// What the reference points to may be unsized, as a `str` is, so the reference is the text.
    pub fn __referent_source<R: SourceText>(&self, _: &T, reference: &'a R) -> Source<'a> {
        Source::Text(reference.as_display())
    }

    pub fn sent_in_message(&self) {}

    pub fn sent_in_display(&self) {}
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
