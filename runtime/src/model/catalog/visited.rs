//! Which catalogs a walk has been to. A catalog can be nested by exponentially many routes.

use super::definition::Catalog;

const SLOTS: usize = 2048;

/// A set that constant evaluation can use. Once it is half full it takes each further catalog for a
/// new one, so a walk may be slower with more than a thousand catalogs, but not wrong.
pub(crate) struct Visited {
    /// A hash table with open addressing. No key is zero.
    slots: [u64; SLOTS],
    len: usize,
}

impl Visited {
    pub(crate) const fn new() -> Self {
        Self { slots: [0; SLOTS], len: 0 }
    }

    /// Returns whether this is the first visit.
    pub(crate) const fn insert(&mut self, catalog: &Catalog) -> bool {
        self.insert_with(catalog, false)
    }

    /// For a walk that must visit a catalog once with each value of a flag.
    pub(crate) const fn insert_with(&mut self, catalog: &Catalog, flag: bool) -> bool {
        let key = catalog.tree_id << 2 | (flag as u64) << 1 | 1;
        let mut slot = (catalog.tree_id >> 32) as usize % SLOTS;
        while self.slots[slot] != 0 {
            if self.slots[slot] == key {
                return false;
            }
            slot = (slot + 1) % SLOTS;
        }
        if self.len < SLOTS / 2 {
            (self.slots[slot], self.len) = (key, self.len + 1);
        }
        true
    }
}
