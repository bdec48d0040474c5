//! The versions of one code, `subject`.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use api_error_catalog::envelope::Flat;
use api_error_catalog::{ApiErrorCatalog, Issues, Received, StatusCode};
use fastrand::Rng;
use serde::de::DeserializeOwned;

use super::values::{Closed, Noted, Seeded, Signed, Sum, Three, Two, Vague};

pub trait Version: ApiErrorCatalog + Seeded + 'static {
    /// Whether a client with this version's types can read the details.
    fn reads(received: &Received) -> bool;
}

fn reads<T: DeserializeOwned>(received: &Received, key: &str) -> bool {
    serde_json::from_str::<T>(received.details().json(key).unwrap_or("null")).is_ok()
}

/// Each version has its variant's keys, its details, and after a `;` its other marked fields.
macro_rules! versions {
    ($($name:ident [$($key:tt)*] { $($detail:ident: $type:ty),* $(; $($mark:ident: $marked:ty),*)? })*) => {
        $(
            #[derive(Debug, ApiErrorCatalog)]
            pub enum $name {
                #[api_error(status = 409, $($key)*)]
                Subject {
                    $(#[api_error(detail)] $detail: $type,)*
                    $($(#[api_error($mark)] $mark: $marked,)*)?
                },
            }

            impl Seeded for $name {
                fn seeded(_rng: &mut Rng) -> Self {
                    Self::Subject {
                        $($detail: Seeded::seeded(_rng),)*
                        $($($mark: Seeded::seeded(_rng),)*)?
                    }
                }
            }

            impl Version for $name {
                fn reads(_received: &Received) -> bool {
                    true $(&& reads::<$type>(_received, stringify!($detail)))*
                }
            }
        )*

        pub fn each<V: Visitor>() -> Vec<V::Output> {
            vec![$(V::visit::<$name>(),)* V::visit::<NeverFirst>(), V::visit::<DelayFirst>()]
        }
    };
}

pub trait Visitor {
    type Output;

    fn visit<E: Version>() -> Self::Output;
}

versions! {
    Plain [] {}
    Fixable [retry = after_fix] {}
    Tagged [tags(type = "a")] {}
    Retagged [tags(type = "b")] {}
    ForStatus [fallback] {}
    ForClass [fallback = "4xx"] {}
    ConstantWait [retry_after = 3] {}
    SureWait [] { ; retry_after: Duration }
    MaybeWait [] { ; retry_after: Option<Duration> }
    DatedWait [] { ; retry_after: SystemTime }
    Forwarding [] { ; status: StatusCode }
    Worded [] { ; message: Option<String> }
    OwnEnvelope [envelope = Flat] { x: u32 }
    Narrow [] { x: u8 }
    Unsigned [] { x: u32 }
    Wide [] { x: u64 }
    Negative [] { x: i32 }
    Optional [] { x: Option<u32> }
    Both [] { x: u32, y: String }
    Float [] { x: f64 }
    Text [] { x: String }
    Words [] { x: Two }
    MoreWords [] { x: Three }
    Struct [] { x: Sum }
    Larger [] { x: Noted }
    Nullable [] { x: Vague }
    Exact [] { x: Closed }
    List [] { x: Vec<Sum> }
    LargerList [] { x: Vec<Noted> }
    Map [] { x: BTreeMap<String, Sum> }
    SignedMap [] { x: BTreeMap<String, Signed> }
    Invalid [] { ; issues: Issues }
    InvalidFallback [fallback] { ; issues: Issues }
    InvalidWait [retry_after = 3] { ; issues: Issues }
    InvalidDetail [] { x: u32; issues: Issues }
    InvalidOptional [] { x: Option<u32>; issues: Issues }
}

macro_rules! shared {
    ($($name:ident: $first:ident, $second:ident;)*) => {$(
        #[derive(Debug, ApiErrorCatalog)]
        pub enum $name {
            #[api_error(status = 409, code = "subject", shared_code, retry = $first)]
            First,
            #[api_error(status = 409, code = "subject", shared_code, retry = $second)]
            Second,
        }

        impl Seeded for $name {
            fn seeded(rng: &mut Rng) -> Self {
                if rng.bool() { Self::First } else { Self::Second }
            }
        }

        impl Version for $name {
            fn reads(_: &Received) -> bool {
                true
            }
        }
    )*};
}

shared! {
    NeverFirst: never, after_delay;
    DelayFirst: after_delay, never;
}
