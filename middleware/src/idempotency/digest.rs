//! The two hashes that stand in a store. They are part of the record format: a change would make
//! stored keys unknown, or stored requests look like others.

use http::request::Parts;
use sha2::{Digest as _, Sha256};

use super::StoreKey;

pub(super) type Fingerprint = [u8; 32];

pub(super) fn store_key(caller: &str, key: &str) -> StoreKey {
    StoreKey::from(hash(&[caller.as_bytes(), key.as_bytes()]))
}

pub(super) fn fingerprint(request: &Parts, body: &[u8]) -> Fingerprint {
    let (path, query) = (request.uri.path(), request.uri.query().unwrap_or_default());
    hash(&[request.method.as_str().as_bytes(), path.as_bytes(), query.as_bytes(), body])
}

/// Each part follows its length, so that no byte can pass for a part of its neighbour.
fn hash(parts: &[&[u8]]) -> [u8; 32] {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_be_bytes());
        hasher.update(part);
    }
    hasher.finalize().into()
}
