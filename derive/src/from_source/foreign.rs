//! Names from other crates. Their sources are not read, so little is known about them.

use std::env;

/// An item of another crate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Foreign {
    /// If there are any, `path` starts in one of these modules, which are imported with globs.
    pub globs: Vec<Vec<String>>,
    /// Without `globs`, it starts with the crate's name.
    pub path: Vec<String>,
}

pub const RUNTIME: &str = "api_error_catalog";

/// The envelopes in `api_error_catalog::envelope`.
pub const PRESETS: &str = "Flagged Flat Minimal Nested Problem Tagged Text";

/// For each module that a glob may import, the names that can be a detail, a wait or an envelope,
/// or lead to one.
const MEMBERS: &[(&str, &str)] = &[
    ("api_error_catalog", "envelope issues Issue Issues Location"),
    ("api_error_catalog::envelope", PRESETS),
    ("api_error_catalog::issues", "Issue Issues Location"),
    ("std", "borrow boxed cell cmp collections ffi marker net num ops path rc sync time"),
    ("std::borrow", "Cow"),
    ("std::cell", "Cell RefCell"),
    ("std::cmp", "Reverse"),
    ("std::collections", "BTreeMap BTreeSet BinaryHeap HashMap HashSet LinkedList VecDeque"),
    ("std::collections::btree_map", "BTreeMap"),
    ("std::collections::btree_set", "BTreeSet"),
    ("std::collections::hash_map", "HashMap"),
    ("std::collections::hash_set", "HashSet"),
    ("std::ffi", "CStr CString OsStr OsString"),
    ("std::marker", "PhantomData"),
    ("std::net", "IpAddr Ipv4Addr Ipv6Addr SocketAddr SocketAddrV4 SocketAddrV6"),
    (
        "std::num",
        "NonZero NonZeroI8 NonZeroI16 NonZeroI32 NonZeroI64 NonZeroI128 NonZeroIsize NonZeroU8 \
         NonZeroU16 NonZeroU32 NonZeroU64 NonZeroU128 NonZeroUsize Saturating Wrapping",
    ),
    ("std::ops", "Bound Range RangeInclusive"),
    ("std::path", "Path PathBuf"),
    ("std::rc", "Rc"),
    ("std::sync", "Arc Mutex RwLock"),
    ("std::time", "Duration SystemTime"),
];

const PRELUDE: &[(&str, &str)] = &[
    ("boxed", "Box"),
    ("option", "Option"),
    ("primitive", "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize"),
    ("result", "Result"),
    ("string", "String"),
    ("vec", "Vec"),
];

impl Foreign {
    pub fn of_crate(name: &str) -> Self {
        let name = if matches!(name, "core" | "alloc") { "std" } else { name };
        Self { globs: Vec::new(), path: vec![name.to_owned()] }
    }

    pub fn of_prelude(name: &str) -> Option<Self> {
        let (module, _) = PRELUDE.iter().find(|(_, names)| lists(names, name))?;
        Some(Self::of_crate("std").join(module).join(name))
    }

    pub fn in_one_of(globs: Vec<Vec<String>>, name: &str) -> Self {
        Self { globs, path: vec![name.to_owned()] }
    }

    pub fn join(mut self, name: &str) -> Self {
        self.path.push(name.to_owned());
        self
    }

    /// The crate's name, unless it may be one of several.
    pub fn krate(&self) -> Option<&str> {
        self.globs.is_empty().then(|| self.path[0].as_str())
    }

    pub fn into_path(self) -> Option<Vec<String>> {
        self.globs.is_empty().then_some(self.path)
    }

    pub fn is_std(&self, names: &[&str]) -> bool {
        self.krate() == Some("std") && self.path.last().is_some_and(|it| names.contains(&&**it))
    }

    /// Whether a glob of this module brings in `name`; `None` if that is not known.
    pub fn has_member(&self, name: &str) -> Option<bool> {
        let module = self.path.join("::");
        let is_listed = MEMBERS.iter().any(|(path, names)| *path == module && lists(names, name));
        self.krate().is_some_and(is_known_crate).then_some(is_listed)
    }

    /// Whether importing this as `name` leaves that name free for a type or a crate, as
    /// `use thiserror::Error`, `use anyhow::anyhow` and `use std::str` do.
    pub fn is_surely_no_type(&self, name: &str) -> bool {
        match (self.krate(), &self.path[1..]) {
            (Some("thiserror" | "derive_more"), [_]) => true,
            (Some("std"), [module]) => module == name && lists(PRELUDE[2].1, name),
            (Some(krate), [item]) => krate == item && item == name,
            _ => false,
        }
    }
}

pub fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

/// Whether each build script has the crate, and each of its types can be used as it is.
pub fn is_known_crate(name: &str) -> bool {
    matches!(name, "std" | "core" | "alloc" | RUNTIME)
}

/// Whether the code that is being compiled can name the crate. rustc's own error for one that is
/// missing would advise adding an ordinary dependency, which the package has already.
///
/// A macro runs inside the compiler, so these are the compiler's arguments. An editor runs macros
/// in a program of its own, and there each crate is taken to be linked.
pub fn is_linked(name: &str) -> bool {
    let arguments = Vec::from_iter(env::args_os().map(|it| it.to_string_lossy().into_owned()));
    let externs = arguments.windows(2).filter(|pair| pair[0] == "--extern");
    let mut crates = externs.filter_map(|pair| pair[1].split('=').next()?.rsplit(':').next());
    is_known_crate(name) || crates.clone().next().is_none() || crates.any(|linked| linked == name)
}

#[cfg(test)]
mod tests {
    use super::super::items::{Items, Kind};

    #[test]
    fn each_preset_is_listed() {
        let source = include_str!("../../../runtime/src/model/envelope/presets.rs");
        let items = Items::scan(source.parse().unwrap());
        let mut names = items.names();
        names.retain(|name| matches!(items.all[items.named(name)[0]].kind, Kind::Envelope(_)));
        assert_eq!(names.join(" "), super::PRESETS);
    }
}
