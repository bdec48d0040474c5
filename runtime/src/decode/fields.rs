//! How the code that `decode` generates finds its variant and fills the fields.

use std::borrow::Cow;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use http::StatusCode;
use serde::de::DeserializeOwned;

use super::received::Received;
use super::retry_after;
use crate::model::catalog::Entry;
use crate::model::issues::Issues;
use crate::model::platform;
use crate::model::status::reason_phrase;

/// Where among an enum's own entries the received one stands.
pub fn entry_position(received: &Received, own: &[Entry]) -> Option<usize> {
    received.entry()?.position_in(own)
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded as a `detail`, because it does not implement `DeserializeOwned`",
    label = "`decode` reads this field from JSON",
    note = "implement `serde::Deserialize` for it, without borrowing from the input"
)]
pub trait FromDetail: Sized {
    fn read(received: &Received, key: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned> FromDetail for T {
    fn read(received: &Received, key: &str) -> Option<Self> {
        // An `Option` is known by taking `null`, whatever its type is called.
        received.details().get(key).or_else(|| serde_json::from_str("null").ok())
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded as `issues`",
    label = "`decode` fills this field",
    note = "give the field the type `api_error_catalog::Issues`, or a `Box` or `Option` of it"
)]
pub trait FromIssues: Sized {
    fn read(received: &Received) -> Self;
}

#[diagnostic::do_not_recommend]
impl FromIssues for Issues {
    fn read(received: &Received) -> Self {
        received.issues().clone()
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromIssues> FromIssues for Option<T> {
    fn read(received: &Received) -> Self {
        (!received.issues().is_empty()).then(|| T::read(received))
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromIssues> FromIssues for Box<T> {
    fn read(received: &Received) -> Self {
        Self::new(T::read(received))
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded as `retry_after`",
    label = "`decode` fills this field",
    note = "give the field the type `Duration`, `SystemTime`, an integer of whole seconds, or an `Option` of one"
)]
pub trait FromRetryAfter: Sized {
    fn read(received: &Received) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl FromRetryAfter for Duration {
    fn read(received: &Received) -> Option<Self> {
        received.retry_after()
    }
}

#[diagnostic::do_not_recommend]
impl FromRetryAfter for SystemTime {
    fn read(received: &Received) -> Option<Self> {
        retry_after::date(received.headers()).or_else(|| {
            let now = platform::now().or_else(|| retry_after::server_time(received.headers()))?;
            now.checked_add(received.retry_after()?)
        })
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromRetryAfter> FromRetryAfter for Option<T> {
    fn read(received: &Received) -> Option<Self> {
        Some(T::read(received))
    }
}

macro_rules! whole_seconds {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromRetryAfter for $type {
            fn read(received: &Received) -> Option<Self> {
                let seconds = received.retry_after()?.as_nanos().div_ceil(1_000_000_000);
                Some(Self::try_from(seconds).unwrap_or(Self::MAX))
            }
        }
    )*};
}

whole_seconds!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// `Kind` keeps the two impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded as a `header`, because it does not implement `FromStr`",
    label = "`decode` reads this field from a header's value",
    note = "implement `FromStr` for it; an `Option` of such a type will do, too"
)]
pub trait FromHeader<Kind>: Sized {
    fn read(value: Option<&str>) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromHeader<()> for T {
    fn read(value: Option<&str>) -> Option<Self> {
        value?.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromHeader<Option<()>> for Option<T> {
    fn read(value: Option<&str>) -> Option<Self> {
        Some(value.and_then(|value| value.parse().ok()))
    }
}

/// `Kind` keeps the impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded as a `message`",
    label = "`decode` fills this field",
    note = "give the field the type `String`, `Cow<str>`, `Box<str>`, `Arc<str>`, one that implements `FromStr`, or an `Option` of one"
)]
pub trait FromMessage<Kind>: Sized {
    fn read(received: &Received) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromMessage<()> for T {
    fn read(received: &Received) -> Option<Self> {
        received.message()?.parse().ok()
    }
}

macro_rules! texts {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromMessage<String> for $type {
            fn read(received: &Received) -> Option<Self> {
                Some(received.message()?.to_owned().into())
            }
        }
    )*};
}

texts!(Cow<'_, str>, Box<str>, Arc<str>, Rc<str>);

/// The declared message is what `None` sends.
#[diagnostic::do_not_recommend]
impl<T: FromMessage<Kind>, Kind> FromMessage<Option<Kind>> for Option<T> {
    fn read(received: &Received) -> Option<Self> {
        let declared = match received.entry()?.constants.message {
            Some(text) => text.plain,
            None => reason_phrase(received.error_status().as_u16()),
        };
        Some(T::read(received).filter(|_| received.message() != Some(declared)))
    }
}

pub trait FromStatus: Sized {
    fn read(received: &Received) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl FromStatus for StatusCode {
    fn read(received: &Received) -> Option<Self> {
        Some(received.error_status())
    }
}

#[cfg(feature = "actix")]
#[diagnostic::do_not_recommend]
impl FromStatus for actix_web::http::StatusCode {
    fn read(received: &Received) -> Option<Self> {
        Self::from_u16(received.error_status().as_u16()).ok()
    }
}

#[diagnostic::do_not_recommend]
impl FromStatus for u16 {
    fn read(received: &Received) -> Option<Self> {
        Some(received.error_status().as_u16())
    }
}

/// The declared status is what `None` sends.
#[diagnostic::do_not_recommend]
impl<T: FromStatus> FromStatus for Option<T> {
    fn read(received: &Received) -> Option<Self> {
        let declared = received.entry()?.status();
        Some(T::read(received).filter(|_| received.error_status() != declared))
    }
}

pub fn decode_message<T: FromMessage<Kind>, Kind>(received: &Received) -> Option<T> {
    T::read(received)
}

/// `StatusProbe::<T>::__decode` is that of [`IsNoStatus`] if `T` is no status, so that a wrong type
/// is reported once, where it is sent.
#[derive(Debug)]
pub struct StatusProbe<T>(std::marker::PhantomData<T>);

impl<T: FromStatus> StatusProbe<T> {
    pub fn __decode(received: &Received) -> Option<T> {
        T::read(received)
    }
}

pub trait IsNoStatus<T> {
    fn __decode(_: &Received) -> Option<T> {
        None
    }
}

impl<T> IsNoStatus<T> for StatusProbe<T> {}

pub fn decode_detail<T: FromDetail>(received: &Received, key: &str) -> Option<T> {
    T::read(received, key)
}

pub fn decode_issues<T: FromIssues>(received: &Received) -> Option<T> {
    Some(T::read(received))
}

pub fn decode_retry_after<T: FromRetryAfter>(received: &Received) -> Option<T> {
    T::read(received)
}

/// `earlier` is the number of values that the variant sends under this name before the field's.
pub fn decode_header<T: FromHeader<Kind>, Kind>(
    received: &Received,
    name: &str,
    earlier: usize,
) -> Option<T> {
    let value = received.headers().get_all(name).iter().nth(earlier);
    T::read(value.and_then(|value| str::from_utf8(value.as_bytes()).ok()))
}

/// For a field beside a `kind`, whose values follow the kind's. `earlier` counts only those beside.
pub fn decode_added_header<T: FromHeader<Kind>, Kind>(
    received: &Received,
    name: &str,
    earlier: usize,
) -> Option<T> {
    let of_kind = received.entry()?.headers().filter(|(own, _)| own.eq_ignore_ascii_case(name));
    decode_header(received, name, of_kind.count() + earlier)
}

pub fn decode_private<T: Default>() -> Option<T> {
    Some(T::default())
}

#[diagnostic::on_unimplemented(
    message = "`decode` cannot rebuild `{Self}`, as it is a source, which is never sent",
    label = "`decode` fills this field",
    note = "make it an `Option`, or move it to a variant that is `same_as` one without fields"
)]
pub trait AbsentSource: Default {}

#[diagnostic::do_not_recommend]
impl<T> AbsentSource for Option<T> {}

pub fn decode_source<T: AbsentSource>() -> Option<T> {
    decode_private()
}
