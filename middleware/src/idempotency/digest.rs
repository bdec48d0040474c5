//! The hash of keys and fingerprints. It is part of the record format: a change would make stored
//! keys unknown, or stored requests look like others.

use std::fmt;

use sha2::{Digest as _, Sha256};

pub(super) type Digest = [u8; 32];

/// Each part follows its length, so that no byte can pass for a part of its neighbour.
pub(super) fn hash(parts: &[&[u8]]) -> Digest {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_be_bytes());
        hasher.update(part);
    }
    hasher.finalize().into()
}

pub(super) struct Hex<'a>(pub(super) &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
