//! The store in this process's memory.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use tokio::time::Instant;

use super::digest::Digest;
use super::store::{self, CallerId, Put, Store, StoreError, StoreKey};

/// What a key is charged beside its record: its share of the trees, and of the allocator.
const OVERHEAD: usize = 256;

/// More than one, so that expired records go faster than new ones come.
const SWEPT_PER_WRITE: usize = 4;

/// A [`Store`] in memory, for a server with one instance. Clones share their records, which are lost
/// when the process ends.
///
/// Its size is limited, and it never drops a record before it expires. Every caller gets new keys
/// until it is three quarters full. The last quarter is reserved for the responses of running
/// requests, and for callers who hold few keys.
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
    by_key: BTreeMap<Digest, Held>,
    by_expiry: BTreeSet<(Instant, Digest)>,
    used_by_caller: BTreeMap<CallerId, usize>,
    used: usize,
}

struct Held {
    expiry: Instant,
    caller: CallerId,
    record: Box<[u8]>,
}

/// The last part of the capacity, which only callers who hold little may use.
struct Reserve {
    /// The reserve is the capacity divided by this.
    part: usize,
    /// A caller may use it while the free space is this many times what it holds. Each gets a share of
    /// what the others have left, so that many greedy callers still leave room for one more.
    free_space_ratio: usize,
}

const FOR_NEW_KEYS: Reserve = Reserve { part: 4, free_space_ratio: 3 };
const FOR_OUTCOMES: Reserve = Reserve { part: 8, free_space_ratio: 1 };

impl MemoryStore {
    /// A store of up to 256 MiB.
    pub fn new() -> Self {
        Self::with_capacity(256 << 20)
    }

    /// A store of up to this many bytes. Nothing is allocated in advance.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { records: Arc::default(), capacity: bytes }
    }

    /// The bytes charged against the capacity: each record's length, and 256 for its key. Expired
    /// records count until a later write removes them.
    pub fn used_bytes(&self) -> usize {
        self.records().used
    }

    fn records(&self) -> MutexGuard<'_, Records> {
        self.records.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Records {
    fn insert(&mut self, key: Digest, held: Held) {
        self.remove(&key);
        let charge = held.record.len() + OVERHEAD;
        self.used += charge;
        *self.used_by_caller.entry(held.caller).or_default() += charge;
        self.by_expiry.insert((held.expiry, key));
        self.by_key.insert(key, held);
    }

    fn remove(&mut self, key: &Digest) {
        let Some(held) = self.by_key.remove(key) else { return };
        let charge = held.record.len() + OVERHEAD;
        self.used -= charge;
        if let Entry::Occupied(mut used) = self.used_by_caller.entry(held.caller) {
            *used.get_mut() -= charge;
            if *used.get() == 0 {
                used.remove();
            }
        }
        self.by_expiry.remove(&(held.expiry, *key));
    }

    /// Removes one expired record, if there is one.
    fn sweep(&mut self, now: Instant) -> bool {
        let oldest = self.by_expiry.first().copied().filter(|&(expiry, _)| expiry <= now);
        oldest.inspect(|(_, key)| self.remove(key)).is_some()
    }

    fn has_room(&self, growth: usize, caller: CallerId, capacity: usize, kept: &Reserve) -> bool {
        let held = || self.used_by_caller.get(&caller).unwrap_or(&0) + growth;
        let free = capacity.checked_sub(self.used + growth);
        free.is_some_and(|free| {
            free >= capacity / kept.part || held() <= free / kept.free_space_ratio
        })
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
        let growth = match records.by_key.get(key.as_bytes()).filter(|held| held.expiry > now) {
            Some(held) if *held.record != *claim => {
                return Ok(Put::Occupied(Bytes::copy_from_slice(&held.record)));
            }
            Some(held) => record.len().saturating_sub(held.record.len()),
            None => record.len() + OVERHEAD,
        };
        for _ in 0..SWEPT_PER_WRITE {
            records.sweep(now);
        }
        let reserve = if record == claim { &FOR_NEW_KEYS } else { &FOR_OUTCOMES };
        while growth > 0 && !records.has_room(growth, key.caller, self.capacity, reserve) {
            if !records.sweep(now) {
                return Err(StoreError::full());
            }
        }

        let expiry = now + store::bounded(time_to_live);
        records.insert(*key.as_bytes(), Held { expiry, caller: key.caller, record: record.into() });
        Ok(Put::Stored)
    }

    async fn release(&self, key: &StoreKey, claim: &[u8]) -> Result<(), StoreError> {
        let mut records = self.records();
        if records.by_key.get(key.as_bytes()).is_some_and(|held| *held.record == *claim) {
            records.remove(key.as_bytes());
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
