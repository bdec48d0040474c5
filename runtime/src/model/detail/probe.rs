//! Finds a detail's JSON type without asking a trait of it.
//!
//! `Probe::<T>::EXACT` names an inherent constant if `T` meets that impl's bound, and the constant
//! of [`ProbeFallback`] if not. The compiler resolves it, so aliases and shadowed names are right.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::json_type::{DetailType, Domain};

#[cfg(feature = "schemars")]
pub(crate) type Schema = Option<fn(&mut schemars::SchemaGenerator) -> schemars::Schema>;
#[cfg(not(feature = "schemars"))]
pub(crate) type Schema = Option<std::convert::Infallible>;

pub(super) fn schema_address(schema: Schema) -> Option<usize> {
    #[cfg(feature = "schemars")]
    return schema.map(|function| function as usize);
    #[cfg(not(feature = "schemars"))]
    schema.map(|never| match never {})
}

#[derive(Debug)]
pub struct Probe<T: ?Sized>(PhantomData<T>);

/// Stands in for a type that depends on the enum's parameters, or that `from_source!` does not know.
#[derive(Debug, Clone)]
pub struct Opaque;

pub trait ProbeFallback {
    const EXACT: Option<(DetailType, Domain)> = None;
    const OPTIONAL_OUTLINE: Option<DetailType> = None;
    const OUTLINE: DetailType = DetailType::Any;
    const SCHEMA: Schema = None;
}

impl<T: ?Sized> ProbeFallback for Probe<T> {}

impl<T: Ordinary + ?Sized> Probe<T> {
    pub const EXACT: Option<(DetailType, Domain)> = Some((T::TYPE, T::DOMAIN));
}

impl<T: Container> Probe<Option<T>> {
    pub const OPTIONAL_OUTLINE: Option<DetailType> = Some(DetailType::Nullable(&T::OUTLINE));
}

impl<T: Container + ?Sized> Probe<T> {
    pub const OUTLINE: DetailType = T::OUTLINE;
}

#[cfg(feature = "schemars")]
impl<T: schemars::JsonSchema + ?Sized> Probe<T> {
    pub const SCHEMA: Schema = Some(schemars::SchemaGenerator::subschema_for::<T>);
}

/// A type whose JSON is known all the way down.
pub trait Ordinary {
    const TYPE: DetailType;
    const DOMAIN: Domain;
}

/// A list, map or option, whatever it holds.
pub trait Container {
    const OUTLINE: DetailType;
}

macro_rules! scalars {
    ($json:ident, $domain:expr => $($type:ty),*) => {$(
        impl Ordinary for $type {
            const TYPE: DetailType = DetailType::$json;
            const DOMAIN: Domain = $domain;
        }
    )*};
}

macro_rules! integers {
    ($($bits:literal: $signed:ty, $unsigned:ty;)*) => {$(
        scalars!(Integer, Domain::Signed($bits) => $signed, NonZero<$signed>);
        scalars!(Integer, Domain::Unsigned($bits) => $unsigned);
        scalars!(Integer, Domain::Positive($bits) => NonZero<$unsigned>);
    )*};
}

scalars!(Boolean, Domain::Whole => bool);
scalars!(Number, Domain::Whole => f32, f64);
scalars!(String, Domain::Whole => str, String, Path, PathBuf, SocketAddr);
scalars!(String, Domain::Character => char);
scalars!(String, Domain::Ip => IpAddr);
scalars!(String, Domain::Ipv4 => Ipv4Addr);
scalars!(String, Domain::Ipv6 => Ipv6Addr);
integers!(8: i8, u8; 16: i16, u16; 32: i32, u32; 64: i64, u64; 128: i128, u128;);
// The same on each platform, as a manifest is.
integers!(64: isize, usize;);

macro_rules! containers {
    ($json:ident: $([$($parameter:tt)*] $type:ty),*) => {$(
        impl<T: Ordinary, $($parameter)*> Ordinary for $type {
            const TYPE: DetailType = DetailType::$json(&T::TYPE);
            const DOMAIN: Domain = T::DOMAIN;
        }

        impl<T, $($parameter)*> Container for $type {
            const OUTLINE: DetailType = DetailType::$json(&DetailType::Any);
        }
    )*};
}

containers!(Nullable: [] Option<T>);
containers!(Map: [K] BTreeMap<K, T>, [K, S] HashMap<K, T, S>);
containers!(List: [] [T], [const N: usize] [T; N], [] Vec<T>, [] VecDeque<T>, [] LinkedList<T>);
containers!(List: [] BinaryHeap<T>, [] BTreeSet<T>, [S] HashSet<T, S>);

macro_rules! pointers {
    ($($type:ty $(where T: $bound:path)?),*) => {$(
        impl<T: Ordinary + ?Sized $(+ $bound)?> Ordinary for $type {
            const TYPE: DetailType = T::TYPE;
            const DOMAIN: Domain = T::DOMAIN;
        }

        impl<T: Container + ?Sized $(+ $bound)?> Container for $type {
            const OUTLINE: DetailType = T::OUTLINE;
        }
    )*};
}

pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T> where T: ToOwned);
