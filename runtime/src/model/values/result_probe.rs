//! Finds what the documents need to know about the result of a `with` function.
//!
//! The result's type has no name in the attribute, and a constant cannot call the trait methods by
//! which a type is probed. So the derive writes a closure that probes the result and returns a marker
//! for each answer. A constant never calls that closure, and only reads the markers' types.

use std::marker::PhantomData;

use super::roles::{RetryAfterField, WaitProbe, WaitProbeFallback};
use super::wait::WaitForm;
use crate::model::detail::probe::{Container, Opaque, Ordinary, Probe, ProbeFallback, Schema};
use crate::model::detail::{Detail, DetailType, Domain};

/// Each method is the inherent one if `T` meets its bound, and that of [`ResultProbeFallback`] if not.
#[derive(Debug)]
pub struct ResultProbe<T>(PhantomData<T>);

/// The marker for a probe that found nothing. One that did returns the `ResultProbe` itself.
#[derive(Debug)]
pub struct Unknown;

/// A marker's answer to the probe that asks for a `V`.
pub trait Answer<V> {
    const VALUE: V;
}

impl<T> ResultProbe<T> {
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

macro_rules! probes {
    ($($(#[$condition:meta])? $method:ident: $answer:ty = $unknown:expr, [$($bound:tt)*] $type:ty => $known:expr;)*) => {
        pub trait ResultProbeFallback: Sized {
            $(fn $method(self) -> Unknown { Unknown })*
        }

        $(
            impl Answer<$answer> for Unknown {
                const VALUE: $answer = $unknown;
            }

            $(#[$condition])?
            impl<T: $($bound)*> ResultProbe<$type> {
                pub fn $method(self) -> Self {
                    self
                }
            }

            $(#[$condition])?
            impl<T: $($bound)*> Answer<$answer> for ResultProbe<$type> {
                const VALUE: $answer = $known;
            }
        )*
    };
}

type Exact = Option<(DetailType, Domain)>;
type Nothing = Probe<Opaque>;

probes! {
    __exact: Exact = Nothing::EXACT, [Ordinary] T => Probe::<T>::EXACT;
    __optional_outline: Option<DetailType> = Nothing::OPTIONAL_OUTLINE,
        [Container] Option<T> => Probe::<Option<T>>::OPTIONAL_OUTLINE;
    __outline: DetailType = Nothing::OUTLINE, [Container] T => Probe::<T>::OUTLINE;
    #[cfg(feature = "schemars")]
    __schema: Schema = Nothing::SCHEMA, [schemars::JsonSchema] T => Probe::<T>::SCHEMA;
    __wait: WaitForm = WaitProbe::<Opaque>::FORM, [RetryAfterField] T => T::FORM;
}

impl<T> ResultProbeFallback for ResultProbe<T> {}

pub const fn computed_detail<A, B, C, D>(
    key: &'static str,
    escaped_key: &'static str,
    _markers: fn() -> (A, B, C, D),
) -> Detail
where
    A: Answer<Exact>,
    B: Answer<Option<DetailType>>,
    C: Answer<DetailType>,
    D: Answer<Schema>,
{
    Detail::__new(key, escaped_key, (A::VALUE, B::VALUE, C::VALUE), D::VALUE)
}

pub const fn computed_wait<A: Answer<WaitForm>>(_marker: fn() -> (A,)) -> WaitForm {
    A::VALUE
}

/// The argument of the function, in a closure that is never called.
pub fn any_reference<T>() -> &'static T {
    unreachable!("only the type of the closure that calls this is used")
}
