//! Which values of a document a scan takes note of.

use std::sync::LazyLock;

/// What is wanted of the inside of one value. All else is checked, and passed over.
#[derive(Debug, Default)]
pub(crate) struct Sieve {
    keys: Vec<(&'static str, Sieve)>,
    has_all_members: bool,
    has_items_of_members: bool,
    items: Option<Box<Sieve>>,
    has_everything: bool,
}

static NOTHING: Sieve = Sieve::new(false);
static ITEMS: LazyLock<Sieve> =
    LazyLock::new(|| Sieve { items: Some(Box::default()), ..Sieve::default() });

impl Sieve {
    pub(crate) const EVERYTHING: &'static Self = &Self::new(true);

    const fn new(has_everything: bool) -> Self {
        Self {
            keys: Vec::new(),
            has_all_members: false,
            has_items_of_members: false,
            items: None,
            has_everything,
        }
    }

    /// Asks for one member of an object.
    pub(crate) fn want_member(&mut self, key: &'static str) -> &mut Self {
        let position = self.keys.iter().position(|(other, _)| *other == key).unwrap_or_else(|| {
            let items = self.has_items_of_members.then(Box::default);
            self.keys.push((key, Self { items, ..Self::default() }));
            self.keys.len() - 1
        });
        &mut self.keys[position].1
    }

    /// Asks for each item of a list.
    pub(crate) fn want_items(&mut self) -> &mut Self {
        self.items.get_or_insert_default()
    }

    /// Asks for each member of an object.
    pub(crate) fn want_all_members(&mut self) {
        self.has_all_members = true;
    }

    /// Asks for each member of an object, and for the items of those that are lists.
    pub(crate) fn want_items_of_members(&mut self) {
        (self.has_all_members, self.has_items_of_members) = (true, true);
        self.keys.iter_mut().for_each(|(_, member)| _ = member.want_items());
    }

    #[inline]
    pub(super) fn member(&self, key: &[u8]) -> Option<&Self> {
        match self.keys.iter().find(|(other, _)| other.as_bytes() == key) {
            Some((_, member)) => Some(member),
            None if self.has_everything => Some(self),
            None if self.has_items_of_members => Some(&ITEMS),
            None => self.has_all_members.then_some(&NOTHING),
        }
    }

    #[inline]
    pub(super) fn item(&self) -> Option<&Self> {
        if self.has_everything { Some(self) } else { self.items.as_deref() }
    }
}
