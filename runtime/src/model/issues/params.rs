//! The arguments of a broken rule, which only a translator reads.

use std::fmt::{Display, Write as _};
use std::hash::{Hash, Hasher};

/// Boxed, because most issues have no parameter and then pay for only one pointer.
#[derive(Clone)]
pub(super) struct Params(Option<Box<NamesAndValues>>);

type NamesAndValues = Vec<(Box<str>, String)>;

impl Params {
    pub(super) const NONE: Self = Self(None);

    /// A `Display` that fails gives what it wrote until then.
    pub(super) fn set(&mut self, name: &str, value: &dyn Display) {
        let mut text = String::new();
        _ = write!(text, "{value}");
        self.0.get_or_insert_default().push((name.into(), text));
    }

    /// The latest value with this name.
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.0.as_ref()?.iter().rfind(|(own, _)| **own == *name)?;
        Some(value)
    }
}

/// Parameters are not sent, so a decoded issue must equal its original without them.
impl PartialEq for Params {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Params {}

impl Hash for Params {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
