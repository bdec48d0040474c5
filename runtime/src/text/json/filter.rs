//! Which values of a document a scan takes note of.

use std::sync::LazyLock;

/// Which members or items of one value a scan should mark. It checks and skips the others.
#[derive(Debug, Default)]
pub(crate) struct ScanFilter {
    keys: Vec<(&'static str, ScanFilter)>,
    has_all_members: bool,
    has_items_of_members: bool,
    items: Option<Box<ScanFilter>>,
    has_everything: bool,
    pub(super) shortcut: Option<Shortcut>,
    /// How many shortcuts have been given out. Only the root filter counts them.
    shortcut_count: u8,
}

/// Finds a value that only keys lead to, without a search.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shortcut(u8);

impl Shortcut {
    pub(super) const MOST: usize = 16;

    #[inline(always)]
    pub(super) const fn index(self) -> usize {
        self.0 as usize % Self::MOST
    }
}

static NOTHING: ScanFilter = ScanFilter::new(false);
static ITEMS: LazyLock<ScanFilter> =
    LazyLock::new(|| ScanFilter { items: Some(Box::default()), ..ScanFilter::default() });

impl ScanFilter {
    pub(crate) const EVERYTHING: &'static Self = &Self::new(true);

    const fn new(has_everything: bool) -> Self {
        Self {
            keys: Vec::new(),
            has_all_members: false,
            has_items_of_members: false,
            items: None,
            has_everything,
            shortcut: None,
            shortcut_count: 0,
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

    /// Asks the root for the value at the end of the keys. Each object on the way gets a shortcut
    /// too, by which a scan notices that its key is repeated.
    pub(crate) fn want_shortcut(&mut self, keys: &[&'static str]) -> Option<Shortcut> {
        let mut count = self.shortcut_count;
        let end = keys.iter().try_fold(&mut *self, |filter, key| {
            let member = filter.want_member(key);
            if member.shortcut.is_none() && usize::from(count) < Shortcut::MOST {
                member.shortcut = Some(Shortcut(count));
                count += 1;
            }
            member.shortcut.and(Some(member))
        });
        let shortcut = end.and_then(|end| end.shortcut);
        self.shortcut_count = count;
        shortcut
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

    #[inline(always)]
    pub(super) fn member(&self, key: &[u8]) -> Option<&Self> {
        for (other, member) in &self.keys {
            if is_same(other.as_bytes(), key) {
                return Some(member);
            }
        }
        if self.has_items_of_members {
            return Some(&ITEMS);
        }
        if self.has_everything { Some(self) } else { self.has_all_members.then_some(&NOTHING) }
    }

    #[inline]
    pub(super) fn item(&self) -> Option<&Self> {
        if self.has_everything { Some(self) } else { self.items.as_deref() }
    }
}

/// Compares a short key as two overlapping integers, which is faster than calling `memcmp`.
#[inline(always)]
pub(super) fn is_same(one: &[u8], other: &[u8]) -> bool {
    fn ends<const N: usize>(bytes: &[u8]) -> Option<(&[u8; N], &[u8; N])> {
        bytes.first_chunk().zip(bytes.last_chunk())
    }
    one.len() == other.len()
        && match one.len() {
            4..=8 => ends::<4>(one) == ends::<4>(other),
            9..=16 => ends::<8>(one) == ends::<8>(other),
            _ => one == other,
        }
}
