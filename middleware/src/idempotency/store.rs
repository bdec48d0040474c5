//! Where records are kept.

use std::cmp::Ordering;
use std::error::Error;
use std::fmt;
use std::hash::{BuildHasher as _, Hash, Hasher, RandomState};
use std::pin::Pin;
use std::sync::LazyLock;
use std::time::Duration;

use bytes::Bytes;

use super::digest::{self, Hex};

/// Where the layer keeps its records. Implement it to use a database of your own.
///
/// A store is a map whose entries expire, with two conditional writes that must each be atomic on one
/// key. Records are opaque bytes. A *claim* is the record of a request that is still running. No two
/// requests have the same claim, so it also proves who owns a key.
///
/// A key is vacant once its time to live has passed. Until then the store must not drop it, or a
/// retry would run the write again.
///
/// ```
/// use api_error_catalog_middleware::idempotency::{MemoryStore, Put, Store, StoreError, StoreKey};
/// use std::time::Duration;
///
/// # #[tokio::main] async fn main() -> Result<(), StoreError> {
/// let (store, key, minute) = (MemoryStore::new(), StoreKey::from([7; 32]), Duration::from_secs(60));
/// assert_eq!(store.put(&key, b"mine", b"mine", minute).await?, Put::Stored);
/// assert_eq!(store.put(&key, b"yours", b"yours", minute).await?, Put::Occupied("mine".into()));
/// assert_eq!(store.put(&key, b"mine", b"done", minute).await?, Put::Stored);
/// # Ok(()) }
/// ```
pub trait Store: Send + Sync + 'static {
    /// If `key` is vacant or holds exactly `claim`, makes it hold `record` for `time_to_live` from
    /// now. Otherwise changes nothing, and returns what it holds.
    ///
    /// To claim a key or renew its lease, the layer passes `claim` as `record` too. When the handler
    /// has ended, it passes the response as `record`.
    fn put(
        &self,
        key: &StoreKey,
        claim: &[u8],
        record: &[u8],
        time_to_live: Duration,
    ) -> impl Future<Output = Result<Put, StoreError>> + Send;

    /// Makes `key` vacant if it holds exactly `claim`.
    fn release(
        &self,
        key: &StoreKey,
        claim: &[u8],
    ) -> impl Future<Output = Result<(), StoreError>> + Send;
}

/// The result of [`Store::put`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum Put {
    /// The key holds the new record.
    Stored,
    /// The key holds this other record.
    Occupied(Bytes),
}

/// The SHA-256 of a caller and one of its idempotency keys. It displays as 64 hex digits.
#[derive(Clone, Copy)]
pub struct StoreKey {
    hash: [u8; 32],
    /// Lets `MemoryStore` share its room among callers, even inside a store that wraps it. It is not
    /// compared or hashed.
    pub(super) caller: CallerId,
}

/// Tells callers apart within this process.
pub(super) type CallerId = u64;

impl StoreKey {
    pub(super) fn new(caller: &str, key: &str) -> Self {
        static IDS: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        let hash = digest::hash(&[caller.as_bytes(), key.as_bytes()]);
        Self { hash, caller: IDS.hash_one(caller) }
    }

    /// A key for the layer's own use. It hashes three parts, so it never equals a caller's key, which
    /// hashes two.
    pub(super) fn companion(&self, purpose: &str) -> Self {
        Self { hash: digest::hash(&[&self.hash, purpose.as_bytes(), &[]]), ..*self }
    }

    /// The hash.
    pub const fn as_bytes(&self) -> &[u8; 32] {
        &self.hash
    }
}

impl From<[u8; 32]> for StoreKey {
    fn from(hash: [u8; 32]) -> Self {
        Self { hash, caller: 0 }
    }
}

impl PartialEq for StoreKey {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
    }
}

impl Eq for StoreKey {}

impl PartialOrd for StoreKey {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for StoreKey {
    fn cmp(&self, other: &Self) -> Ordering {
        self.hash.cmp(&other.hash)
    }
}

impl Hash for StoreKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

impl fmt::Display for StoreKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Hex(&self.hash).fmt(f)
    }
}

impl fmt::Debug for StoreKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "StoreKey({self})")
    }
}

/// Why a store failed. It is logged, and never sent to a client.
#[derive(Debug)]
pub struct StoreError(Option<Box<dyn Error + Send + Sync>>);

impl StoreError {
    /// A failure after which the write may or may not have happened.
    pub fn new(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self(Some(cause.into()))
    }

    /// The store has no room for the record.
    ///
    /// If the record was a response, the layer stores a note instead, which says that the request has
    /// run and is no larger than the claim. If that does not fit either, the layer renews the claim
    /// until it does. So a store should allow renewals even when it is full.
    pub const fn full() -> Self {
        Self(None)
    }

    /// Whether this is [`full`](Self::full).
    pub const fn is_full(&self) -> bool {
        self.0.is_none()
    }
}

impl fmt::Display for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(cause) => cause.fmt(f),
            None => f.write_str("the idempotency store is full"),
        }
    }
}

impl Error for StoreError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.as_ref()?.source()
    }
}

type Reply<'a, T> = Pin<Box<dyn Future<Output = Result<T, StoreError>> + Send + 'a>>;

/// A store with its type erased, so that the layer's only type parameter is the catalog.
pub(super) trait AnyStore: Send + Sync {
    fn put_boxed<'a>(
        &'a self,
        key: &'a StoreKey,
        claim: &'a [u8],
        record: &'a [u8],
        time_to_live: Duration,
    ) -> Reply<'a, Put>;

    fn release_boxed<'a>(&'a self, key: &'a StoreKey, claim: &'a [u8]) -> Reply<'a, ()>;
}

impl<S: Store> AnyStore for S {
    fn put_boxed<'a>(
        &'a self,
        key: &'a StoreKey,
        claim: &'a [u8],
        record: &'a [u8],
        time_to_live: Duration,
    ) -> Reply<'a, Put> {
        Box::pin(self.put(key, claim, record, time_to_live))
    }

    fn release_boxed<'a>(&'a self, key: &'a StoreKey, claim: &'a [u8]) -> Reply<'a, ()> {
        Box::pin(self.release(key, claim))
    }
}

/// Limits a time to live, so that adding it to the present overflows no clock.
pub(super) fn bounded(time_to_live: Duration) -> Duration {
    const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);
    time_to_live.clamp(Duration::from_millis(1), CENTURY)
}
