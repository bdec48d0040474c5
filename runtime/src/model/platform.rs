//! The clock and randomness. `wasm32-unknown-unknown` has neither without JavaScript glue.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, SystemTime};

use http::HeaderMap;

/// Here `SystemTime::now` traps, and `RandomState` starts from the same keys in every instance.
const IS_BARE_WASM: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// A hash of the responses read so far. It stays 0 on a platform with randomness of its own.
static SEED: AtomicUsize = AtomicUsize::new(0);

/// The current time, or `None` on a platform without a clock.
#[expect(clippy::disallowed_methods, reason = "this is the one place that reads the clock")]
pub(crate) fn now() -> Option<SystemTime> {
    (!IS_BARE_WASM).then(SystemTime::now)
}

/// Zero for a time in the past, and `None` on a platform without a clock.
pub(crate) fn time_until(time: SystemTime) -> Option<Duration> {
    Some(time.duration_since(now()?).unwrap_or_default())
}

/// A number from 0 to 1, random enough to spread the retries of clients.
pub(crate) fn random_share() -> f64 {
    // Each `RandomState` has other keys than the one before.
    RandomState::new().hash_one(SEED.load(Relaxed)) as f64 / u64::MAX as f64
}

/// Where the platform has no randomness, takes it from a response. Its request id, trace headers
/// and date are what differs between two instances of one program.
#[inline]
pub(crate) fn seed_randomness(headers: &HeaderMap, body: &[u8]) {
    if IS_BARE_WASM {
        let values: Vec<_> = headers.values().collect();
        let start_of_body = &body[..body.len().min(4096)];
        let seed = RandomState::new().hash_one((SEED.load(Relaxed), values, start_of_body));
        SEED.store(seed as usize, Relaxed);
    }
}
