//! Bodies that never change, rendered once.

use std::sync::OnceLock;

use super::{Catalog, Entry};

type Body = OnceLock<Box<[u8]>>;

/// A slot for each of a catalog's own entries. It fills at run time, because rendering in constant
/// evaluation would be paid for on every build.
#[derive(Debug, Default)]
pub struct BodyCache(OnceLock<Box<[Body]>>);

impl BodyCache {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }
}

impl Catalog {
    /// The slot for the body of `entry`, if that is one of this catalog's own.
    #[inline]
    pub(crate) fn cached_body(&self, entry: &Entry) -> Option<&'static Body> {
        let index = self.own.element_offset(entry)?;
        let bodies = self.bodies.0.get_or_init(|| self.own.iter().map(|_| Body::new()).collect());
        bodies.get(index)
    }
}
