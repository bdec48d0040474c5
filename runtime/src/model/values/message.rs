//! Messages with placeholders.

use std::borrow::Cow;
use std::fmt::{self, Display, Write as _};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::computed::Computed;
use super::fields::{Field, Fields};

/// A buffer that takes a message as plain text.
#[derive(Debug)]
pub struct MessageWriter(pub(crate) Vec<u8>);

impl fmt::Write for MessageWriter {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

#[inline]
pub fn text(out: &mut MessageWriter, text: &str) {
    out.0.extend_from_slice(text.as_bytes());
}

/// A message that replaces the declared one.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    Text(&'a str),
    Shown(&'a dyn Display),
    /// The function may return `None`, and then the message is the one that this would replace.
    Computed(Computed<'a>),
    /// That of a variant around a nested catalog. The error writes it in place of the inner one.
    Outer,
}

impl Given<'_> {
    /// Returns `false` if there turns out to be no message.
    #[inline]
    pub(crate) fn write(self, error: &dyn Fields, out: &mut MessageWriter) -> bool {
        match self {
            Self::Text(given) => text(out, given),
            Self::Shown(given) => put_shown(out, given),
            Self::Computed(computed) => return put_computed(out, computed),
            Self::Outer => error.message(out),
        }
        true
    }
}

#[inline(never)]
fn put_computed(out: &mut MessageWriter, computed: Computed<'_>) -> bool {
    let mut is_written = true;
    computed.run(|result| match result {
        Field::Message(Some(Given::Text(given))) => text(out, given),
        Field::Message(Some(Given::Shown(given))) => put_shown(out, given),
        _ => is_written = false,
    });
    is_written
}

#[inline(never)]
fn put_shown(out: &mut MessageWriter, value: &dyn Display) {
    put_formatted(out, "", format_args!("{value}"));
}

impl fmt::Debug for Given<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Given").finish_non_exhaustive()
    }
}

/// `Put(field).__put(out, before)` writes constant text, then a placeholder without a format spec.
/// It finds the inherent method for text and integers, and that of [`PutAny`] for other types.
#[derive(Debug)]
pub struct Put<'a, T>(pub &'a T);

impl<T: Quick> Put<'_, T> {
    pub fn __put(self, out: &mut MessageWriter, before: &str) {
        text(out, before);
        Quick::write(self.0, out);
    }
}

pub trait PutAny<T> {
    fn __put<Kind>(self, out: &mut MessageWriter, before: &str)
    where
        T: Placeholder<Kind>;
}

impl<T> PutAny<T> for Put<'_, T> {
    fn __put<Kind>(self, out: &mut MessageWriter, before: &str)
    where
        T: Placeholder<Kind>,
    {
        put_formatted(out, before, format_args!("{}", shown(self.0)));
    }
}

/// Writes what its `Display` would, without the formatter.
pub trait Quick {
    fn write(&self, out: &mut MessageWriter);
}

macro_rules! quick {
    (|$value:ident| $text:expr => $($type:ty),*) => {$(
        impl Quick for $type {
            #[inline]
            fn write(&self, out: &mut MessageWriter) {
                let $value = self;
                out.0.extend_from_slice($text.as_bytes());
            }
        }
    )*};
}

quick!(|value| value => &str, String, Box<str>, Cow<'_, str>);
quick!(|value| itoa::Buffer::new().format(*value) => u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

pub fn put_formatted(out: &mut MessageWriter, before: &str, value: fmt::Arguments<'_>) {
    text(out, before);
    // The buffer cannot fail, so an error is the value's own, and the message goes on.
    let _ = out.write_fmt(value);
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand in a `message` with `:?`, because it does not implement `Debug`",
    label = "the message has a placeholder for this field",
    note = "derive `Debug` for it"
)]
pub trait DebugPlaceholder {
    fn as_debug(&self) -> &dyn fmt::Debug;
}

#[diagnostic::do_not_recommend]
impl<T: fmt::Debug> DebugPlaceholder for T {
    fn as_debug(&self) -> &dyn fmt::Debug {
        self
    }
}

pub fn debugged<T: DebugPlaceholder>(value: &T) -> &dyn fmt::Debug {
    value.as_debug()
}

#[diagnostic::on_unimplemented(
    message = "`message = display` needs a `Display` for `{Self}`, and the derive then writes none",
    label = "no `Display`",
    note = "implement `Display` by hand or with thiserror, or write the text in `message = \"...\"`"
)]
pub trait OwnDisplay {
    fn write(&self, out: &mut MessageWriter);
}

#[diagnostic::do_not_recommend]
impl<T: Display> OwnDisplay for T {
    fn write(&self, out: &mut MessageWriter) {
        put_formatted(out, "", format_args!("{self}"));
    }
}

/// The message under `message = display`.
pub fn put_display<T: OwnDisplay>(error: &T, out: &mut MessageWriter) {
    OwnDisplay::write(error, out);
}

/// Makes a placeholder `Display`, for `format_args!`.
pub fn shown<Kind, T: Placeholder<Kind>>(value: &T) -> Shown<'_, T> {
    Shown(value, T::show)
}

/// A width or precision from a field, kept within what the formatter takes without a panic.
pub fn count(count: &usize) -> usize {
    (*count).min(usize::from(u16::MAX - 1))
}

/// Its `Display` has no bound, so a missing trait is reported once, by [`shown`].
#[derive(Debug)]
pub struct Shown<'a, T>(&'a T, fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T> Display for Shown<'_, T> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.1)(self.0, f)
    }
}

/// `Kind` keeps the two impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand in a `message`, because it does not implement `Display`",
    label = "the message has a placeholder for this field",
    note = "implement `Display` for it, or add `:?` to the placeholder to use `Debug`"
)]
pub trait Placeholder<Kind> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

#[diagnostic::do_not_recommend]
impl<T: Display> Placeholder<()> for T {
    #[inline]
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fmt(f)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FilePath> Placeholder<PathBuf> for T {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.path().display(), f)
    }
}

pub trait FilePath {
    fn path(&self) -> &Path;
}

macro_rules! file_paths {
    ($($type:ty),*) => {$(
        impl FilePath for $type {
            fn path(&self) -> &Path {
                self
            }
        }
    )*};
}

file_paths!(PathBuf, &PathBuf, Box<PathBuf>, Rc<PathBuf>, Arc<PathBuf>);
file_paths!(&Path, Box<Path>, Rc<Path>, Arc<Path>, Cow<'_, Path>);
