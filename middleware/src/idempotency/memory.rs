//! The store in this process's memory.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use tokio::time::Instant;

use super::store::{self, Put, Store, StoreError, StoreKey};

/// What a key is charged beside its record: its share of the two trees, and of the allocator.
const OVERHEAD: usize = 256;

/// More than one, so that expired records go faster than new ones come.
const SWEPT_PER_WRITE: usize = 4;

/// A [`Store`] for one instance. Its records end with the process, and clones share them.
///
/// It is bounded in bytes. From seven eighths of its capacity on it refuses new keys, which keeps
/// room for the responses of running requests. It never drops a record before its time.
///
/// ```
/// use api_error_catalog_middleware::idempotency::MemoryStore;
///
/// let store = MemoryStore::with_capacity(64 << 20);
/// assert_eq!(store.used_bytes(), 0);
/// ```
#[derive(Clone)]
pub struct MemoryStore {
    records: Arc<Mutex<Records>>,
    capacity: usize,
}

/// Trees, because they shrink as records go, and never stop the server to rehash.
#[derive(Default)]
struct Records {
    by_key: BTreeMap<StoreKey, (Instant, Box<[u8]>)>,
    by_expiry: BTreeSet<(Instant, StoreKey)>,
    used: usize,
}

impl MemoryStore {
    /// A store of up to 256 MiB.
    pub fn new() -> Self {
        Self::with_capacity(256 << 20)
    }

    /// A store of up to this many bytes. Nothing is allocated ahead.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { records: Arc::default(), capacity: bytes }
    }

    /// The bytes charged against the capacity: each record's length, and 256 for its key. Expired
    /// records count until later writes have swept them.
    pub fn used_bytes(&self) -> usize {
        self.records().used
    }

    fn records(&self) -> MutexGuard<'_, Records> {
        self.records.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Records {
    fn remove(&mut self, key: &StoreKey) {
        if let Some((expiry, record)) = self.by_key.remove(key) {
            self.by_expiry.remove(&(expiry, *key));
            self.used -= record.len() + OVERHEAD;
        }
    }

    /// Removes one expired record, if there is one.
    fn sweep(&mut self, now: Instant) -> bool {
        let oldest = self.by_expiry.first().copied().filter(|&(expiry, _)| expiry <= now);
        oldest.inspect(|(_, key)| self.remove(key)).is_some()
    }
}

impl Store for MemoryStore {
    async fn put(
        &self,
        key: &StoreKey,
        claim: &[u8],
        record: &[u8],
        time_to_live: Duration,
    ) -> Result<Put, StoreError> {
        let (mut records, now) = (self.records(), Instant::now());
        let (growth, limit) = match records.by_key.get(key).filter(|(expiry, _)| *expiry > now) {
            Some((_, held)) if **held != *claim => {
                return Ok(Put::Occupied(Bytes::copy_from_slice(held)));
            }
            Some((_, held)) => (record.len().saturating_sub(held.len()), self.capacity),
            None => (record.len() + OVERHEAD, self.capacity - self.capacity / 8),
        };
        for _ in 0..SWEPT_PER_WRITE {
            records.sweep(now);
        }
        while records.used + growth > limit {
            if !records.sweep(now) {
                return Err(StoreError::full());
            }
        }

        let expiry = now + store::bounded(time_to_live);
        records.remove(key);
        records.by_key.insert(*key, (expiry, record.into()));
        records.by_expiry.insert((expiry, *key));
        records.used += record.len() + OVERHEAD;
        Ok(Put::Stored)
    }

    async fn release(&self, key: &StoreKey, claim: &[u8]) -> Result<(), StoreError> {
        let mut records = self.records();
        if records.by_key.get(key).is_some_and(|(_, held)| **held == *claim) {
            records.remove(key);
        }
        Ok(())
    }
}

impl Default for MemoryStore {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for MemoryStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemoryStore")
            .field("used_bytes", &self.used_bytes())
            .field("capacity", &self.capacity)
            .finish_non_exhaustive()
    }
}
