//! Bodies that never change, rendered once.

use std::sync::OnceLock;

pub(crate) type Body = OnceLock<Box<[u8]>>;

/// A slot for each of a catalog's own entries. It fills at run time, because rendering in constant
/// evaluation would be paid for on every build.
#[derive(Debug, Default)]
pub struct BodyCache(OnceLock<Box<[Body]>>);

impl BodyCache {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline]
    pub(super) fn slot(&self, index: usize, count: usize) -> Option<&Body> {
        self.0.get_or_init(|| (0..count).map(|_| Body::new()).collect()).get(index)
    }
}
