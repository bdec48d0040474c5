//! Seeded values, among which each type's extremes are likely.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use api_error_catalog::{Issue, Issues, StatusCode};
use fastrand::Rng;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Each invalid field is named like something that a version or an envelope sends.
pub const INVALID_FIELDS: [&str; 5] = ["name", "x", "y", "retryAfter", "trace"];

pub trait Seeded {
    fn seeded(rng: &mut Rng) -> Self;
}

macro_rules! among {
    ($($type:ty: $values:expr;)*) => {$(
        impl Seeded for $type {
            fn seeded(rng: &mut Rng) -> Self {
                rng.choice($values).unwrap()
            }
        }
    )*};
}

among! {
    u8: [0, u8::MAX];
    u32: [0, u32::MAX];
    u64: [0, u64::MAX];
    i32: [i32::MIN, i32::MAX];
    f64: [0.5, f64::NAN, f64::INFINITY];
    String: ["", "text"].map(String::from);
    Duration: [Duration::ZERO, Duration::from_millis(1500)];
    SystemTime: [SystemTime::UNIX_EPOCH + Duration::from_secs(4_000_000_000)];
    StatusCode: [StatusCode::CONFLICT, StatusCode::BAD_GATEWAY];
    Two: [Two::A, Two::B];
    Three: [Three::A, Three::C];
}

impl<T: Seeded> Seeded for Option<T> {
    fn seeded(rng: &mut Rng) -> Self {
        rng.bool().then(|| T::seeded(rng))
    }
}

impl<T: Seeded> Seeded for Vec<T> {
    fn seeded(rng: &mut Rng) -> Self {
        (0..rng.usize(..3)).map(|_| T::seeded(rng)).collect()
    }
}

impl<T: Seeded> Seeded for BTreeMap<String, T> {
    fn seeded(rng: &mut Rng) -> Self {
        Self::from([("key".to_owned(), T::seeded(rng))])
    }
}

impl Seeded for Issues {
    fn seeded(_: &mut Rng) -> Self {
        INVALID_FIELDS.iter().map(|field| Issue::new("is bad").key(field)).collect()
    }
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub enum Two {
    A,
    B,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub enum Three {
    A,
    B,
    C,
}

macro_rules! structs {
    ($($(#[$attribute:meta])* $name:ident { $($field:ident: $type:ty),* })*) => {$(
        #[derive(Debug, Serialize, Deserialize, JsonSchema)]
        $(#[$attribute])*
        pub struct $name { $($field: $type),* }

        impl Seeded for $name {
            fn seeded(rng: &mut Rng) -> Self {
                Self { $($field: Seeded::seeded(rng)),* }
            }
        }
    )*};
}

structs! {
    Sum { cents: u32 }
    Noted { cents: u32, note: String }
    Vague { cents: Option<u32> }
    Signed { cents: i32 }
    #[serde(deny_unknown_fields)]
    Closed { cents: u32 }
}
