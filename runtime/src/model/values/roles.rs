//! The types that a marked field may have: a trait for each key.

use std::borrow::Cow;
use std::fmt::Display;
use std::time::{Duration, SystemTime};

use http::StatusCode;
use serde::Serialize;

use super::fields::{DetailValue, Field};
use super::message::Given;
use super::none_probe;
use super::wait::{Wait, WaitForm};
use crate::model::issues::{Issue, Issues};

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
    note = "give the field the type `Duration`, `SystemTime`, an integer of whole seconds, or an `Option` of one"
)]
pub trait RetryAfterField {
    const FORM: WaitForm = WaitForm { may_be_absent: false, may_be_date: false };

    fn wait(&self) -> Option<Wait>;
}

#[diagnostic::do_not_recommend]
impl RetryAfterField for Duration {
    fn wait(&self) -> Option<Wait> {
        Some(Wait::For(*self))
    }
}

#[diagnostic::do_not_recommend]
impl RetryAfterField for SystemTime {
    const FORM: WaitForm = WaitForm { may_be_absent: false, may_be_date: true };

    fn wait(&self) -> Option<Wait> {
        Some(Wait::until(*self))
    }
}

#[diagnostic::do_not_recommend]
impl<T: RetryAfterField> RetryAfterField for Option<T> {
    const FORM: WaitForm = WaitForm { may_be_absent: true, ..T::FORM };

    fn wait(&self) -> Option<Wait> {
        self.as_ref()?.wait()
    }
}

macro_rules! whole_seconds {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl RetryAfterField for $type {
            fn wait(&self) -> Option<Wait> {
                // A wait that has already passed is no wait.
                Duration::from_secs(u64::try_from(*self).unwrap_or(0)).wait()
            }
        }
    )*};
}

whole_seconds!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

#[inline]
pub fn retry_after<T: RetryAfterField>(value: &T) -> Field<'static> {
    Field::RetryAfter(value.wait())
}

/// `WaitProbe::<T>::FORM` is that of [`WaitProbeFallback`] if `T` is no [`RetryAfterField`], so
/// that a wrong type is reported once.
#[derive(Debug)]
pub struct WaitProbe<T: ?Sized>(std::marker::PhantomData<T>);

impl<T: RetryAfterField> WaitProbe<T> {
    pub const FORM: WaitForm = T::FORM;
}

pub trait WaitProbeFallback {
    const FORM: WaitForm = WaitForm { may_be_absent: true, may_be_date: true };
}

impl<T: ?Sized> WaitProbeFallback for WaitProbe<T> {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be marked `status`",
    label = "not an HTTP status",
    note = "give the field the type `StatusCode`, `u16`, or an `Option` of either"
)]
pub trait StatusField {
    fn number(&self) -> Option<u16>;
}

#[diagnostic::do_not_recommend]
impl StatusField for u16 {
    fn number(&self) -> Option<u16> {
        Some(*self)
    }
}

#[diagnostic::do_not_recommend]
impl StatusField for StatusCode {
    fn number(&self) -> Option<u16> {
        Some(self.as_u16())
    }
}

#[cfg(feature = "actix")]
#[diagnostic::do_not_recommend]
impl StatusField for actix_web::http::StatusCode {
    fn number(&self) -> Option<u16> {
        Some(self.as_u16())
    }
}

#[diagnostic::do_not_recommend]
impl<T: StatusField> StatusField for Option<T> {
    fn number(&self) -> Option<u16> {
        self.as_ref()?.number()
    }
}

#[inline]
pub fn status<T: StatusField>(value: &T) -> Field<'static> {
    let number = value.number().filter(|number| (400..=599).contains(number));
    Field::Status(number.and_then(|number| StatusCode::from_u16(number).ok()))
}

/// `Kind` keeps the impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `header`, because it does not implement `Display`",
    label = "this field is sent as a header's value",
    note = "implement `Display` for it; an `Option` of such a type will do, too"
)]
pub trait HeaderField<Kind> {
    fn value(&self) -> Option<&dyn Display>;
}

/// `Kind` keeps the impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `message`, because it does not implement `Display`",
    label = "this field is sent as the message",
    note = "implement `Display` for it; an `Option` of such a type will do, too"
)]
pub trait MessageField<Kind> {
    fn value(&self) -> Option<&dyn Display>;
}

macro_rules! display_or_option {
    ($($role:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Display> $role<()> for T {
            fn value(&self) -> Option<&dyn Display> {
                Some(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Display> $role<Option<()>> for Option<T> {
            fn value(&self) -> Option<&dyn Display> {
                Some(self.as_ref()?)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Display> $role<&Option<()>> for &Option<T> {
            fn value(&self) -> Option<&dyn Display> {
                Some(self.as_ref()?)
            }
        }
    )*};
}

display_or_option!(HeaderField, MessageField);

#[inline]
pub fn header<Kind, T: HeaderField<Kind>>(value: &T) -> Field<'_> {
    Field::Header(value.value())
}

/// `MessageProbe(field).__message()` finds the inherent method for text, which needs no formatter,
/// and that of [`IsShown`] for other types.
#[derive(Debug)]
pub struct MessageProbe<'a, T>(pub &'a T);

impl<'a, T: TextField> MessageProbe<'a, T> {
    #[inline]
    pub fn __message(self) -> Field<'a> {
        Field::Message(self.0.text().map(Given::Text))
    }
}

pub trait IsShown<'a, T> {
    fn __message<Kind>(self) -> Field<'a>
    where
        T: MessageField<Kind>;
}

impl<'a, T> IsShown<'a, T> for MessageProbe<'a, T> {
    fn __message<Kind>(self) -> Field<'a>
    where
        T: MessageField<Kind>,
    {
        Field::Message(self.0.value().map(Given::Shown))
    }
}

pub trait TextField {
    fn text(&self) -> Option<&str>;
}

macro_rules! text_fields {
    ($($type:ty),*) => {$(
        impl TextField for $type {
            #[inline]
            fn text(&self) -> Option<&str> {
                Some(self)
            }
        }

        impl TextField for Option<$type> {
            #[inline]
            fn text(&self) -> Option<&str> {
                self.as_deref()
            }
        }
    )*};
}

text_fields!(&str, String, Box<str>, Cow<'_, str>);

/// What a function returns that borrows a field's text.
impl TextField for &String {
    #[inline]
    fn text(&self) -> Option<&str> {
        Some(self)
    }
}
