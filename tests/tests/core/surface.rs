//! The traits of public types, which a later release must keep. A lost one fails to compile.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;

use api_error_catalog::catalog::{Detail, DetailType, Fallback};
use api_error_catalog::export::{Change, Manifest, ManifestError};
use api_error_catalog::success::{Deleted, List, Record, Success};
use api_error_catalog::{
    Attempt, Catalog, Decision, Details, Entry, Issue, Issues, Jitter, Location, Received,
    RequestId, Retry, RetryPolicy, StopReason, envelope, graphql, issues,
};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::client::{
    NoResponse, Outcome, RetryBudget, RetryMiddleware, TokenRefresh,
};
use api_error_catalog_middleware::idempotency::{
    IdempotencyError, IdempotencyLayer, KeyFault, MemoryStore, Put, RedisStore, StoreError,
    StoreKey,
};

/// A catalog parameter with none of the traits.
struct Bare(PhantomData<*const ()>);

/// Each type must have the listed traits, and be `Debug + Send + Sync + 'static`.
macro_rules! implement {
    ($($first:ident $(+ $more:ident)*: $($type:ty),+;)*) => {$(
        const _: () = {
            const fn check<T: Debug + Send + Sync + 'static + $first $(+ $more)*>() {}
            $(check::<$type>();)+
        };
    )*};
}

implement! {
    Copy + Eq + Hash: Attempt, Decision, StopReason, Retry, Location, Fallback, DetailType;
    Copy + Eq + Hash: envelope::Value, envelope::Member, issues::Segment<'static>, KeyFault, StoreKey;
    Clone + Eq + Hash: Issue, Issues, RequestId, Change;
    Eq: Entry;
    Clone + Eq: Detail, Details, Manifest, Put;
    Clone + Eq: Record<u8>, List<u8, ()>, Deleted, Success<u8>;
    Clone + PartialEq: RetryPolicy, Jitter;
    Sized: Catalog, envelope::Declaration;
    Clone: graphql::CatalogErrors;
    Clone: ErrorLayer<Bare>, IdempotencyLayer<Bare>, MemoryStore, RedisStore;
    Clone: RetryMiddleware, RetryBudget, TokenRefresh, Outcome;
    Clone + Error: Received, Issues, StopReason, ManifestError, IdempotencyError;
    Error: NoResponse, StoreError;
}
