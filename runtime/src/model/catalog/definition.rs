//! All errors of one type.

use std::collections::HashSet;
use std::fmt;

use super::body_cache::{Body, BodyCache};
use super::case::Case;
use super::entry::{Entry, OwnEnvelope};
use crate::model::envelope::Declaration;
use crate::text::percent;

/// All errors of one enum or struct, with its envelope and retry policy.
///
/// ```
/// use api_error_catalog::ApiErrorCatalog;
///
/// #[derive(Debug, ApiErrorCatalog)]
/// #[api_error(docs_url = "https://example.com/errors#{code}")]
/// enum ApiError {
///     /// The order is gone for good.
///     #[api_error(status = 410)]
///     OrderDeleted,
/// }
///
/// let entry = ApiError::CATALOG.find("order_deleted").unwrap();
/// assert_eq!(entry.description(), "The order is gone for good.");
/// assert_eq!(
///     ApiError::CATALOG.docs_url(entry).unwrap(),
///     "https://example.com/errors#order_deleted",
/// );
/// ```
pub struct Catalog {
    pub(crate) name: &'static str,
    /// Tells this enum from any other, as constant evaluation cannot compare addresses.
    pub(crate) id: u64,
    /// As `id`, but it also differs between uses of a generic enum that nest different catalogs.
    pub(crate) tree_id: u64,
    /// How many catalogs a walk along every route would visit, this one included.
    route_count: u32,
    pub(crate) module: &'static str,
    pub(crate) envelope: &'static Declaration,
    pub(crate) own: &'static [Entry],
    pub(crate) nested: &'static [Nested],
    /// The name of each `same_as` variant, with the index of its target in `own`.
    pub(crate) aliases: &'static [(&'static str, usize)],
    /// Each code with its hash.
    pub(crate) retired: &'static [(&'static str, u32)],
    /// The text around each `{code}`; empty without a `docs_url`.
    pub(crate) docs_url: &'static [&'static str],
    pub(crate) case: Case,
    pub(crate) backoff: Backoff,
    /// A function, because on Rust 1.88 a constant cannot point at a `static` that can change.
    pub(crate) bodies: fn() -> &'static BodyCache,
    /// What each variant adds whose `kind` is a box of the enum itself.
    pub(crate) loops: &'static [&'static Entry],
    /// Whether a value may hand over more than its entry declares.
    pub(crate) varies_by_route: bool,
    pub(crate) is_struct: bool,
    /// The `domain` of a gRPC status's `ErrorInfo`.
    pub(crate) grpc_domain: &'static str,
    /// Whether it has the key `tonic`.
    pub(crate) serves_grpc: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Backoff {
    pub(crate) max_attempts: u32,
    pub(crate) base_ms: u64,
    pub(crate) cap_ms: u64,
}

/// A `transparent` variant, or the `kind` of a variant or struct.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Nested {
    pub variant: &'static str,
    /// How many of the enum's own entries come before it.
    pub entries_before: usize,
    pub catalog: &'static Catalog,
    /// What the fields beside the `kind` add, as an entry without a code.
    pub added: Option<&'static Entry>,
}

impl Catalog {
    /// The name of the type.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The catalog's envelope, which is used for every variant that has no `envelope` of its own.
    pub const fn envelope(&self) -> &'static Declaration {
        self.envelope
    }

    /// The envelope in which this catalog sends `entry`: the variant's own, or else the catalog's.
    #[inline]
    pub const fn envelope_of(&self, entry: &Entry) -> &'static Declaration {
        match entry.envelope {
            Some(OwnEnvelope(own)) => own,
            None => self.envelope,
        }
    }

    /// The catalog's envelope, then each other that a variant names, once and in their order.
    pub(crate) fn envelopes(&self) -> Vec<&'static Declaration> {
        let mut all = vec![OwnEnvelope(self.envelope)];
        for own in self.entries().filter_map(|entry| entry.envelope) {
            if !all.contains(&own) {
                all.push(own);
            }
        }
        all.into_iter().map(|OwnEnvelope(declaration)| declaration).collect()
    }

    /// Every entry once, in the order of declaration. A nested catalog's entries come at the
    /// position of the first variant that holds it.
    pub fn entries(&self) -> impl Iterator<Item = &'static Entry> + use<> {
        let mut runs = Vec::new();
        self.collect_runs(&mut HashSet::new(), &mut runs);
        runs.into_iter().flatten()
    }

    fn collect_runs(&self, seen: &mut HashSet<u64>, runs: &mut Vec<&'static [Entry]>) {
        if self.tree_id != self.id && !seen.insert(self.tree_id) {
            return;
        }
        // A generic enum has one id but may nest other catalogs each time, and then only its own
        // entries are skipped.
        let is_new = seen.insert(self.id);
        let mut start = 0;
        for &Nested { entries_before, catalog, .. } in self.nested {
            runs.extend(is_new.then(|| &self.own[start..entries_before]));
            catalog.collect_runs(seen, runs);
            start = entries_before;
        }
        runs.extend(is_new.then(|| &self.own[start..]));
    }

    /// The entry with this code. If several entries share the code, it is the first of them.
    pub fn find(&self, code: &str) -> Option<&'static Entry> {
        self.entries().find(|entry| entry.code() == code)
    }

    /// The codes that are no longer sent, including those of nested catalogs. Each is listed once.
    pub fn retired(&self) -> impl Iterator<Item = &'static str> + use<> {
        let mut seen = HashSet::new();
        let mut codes = Vec::new();
        self.visit_catalogs(&mut |catalog| {
            let retired = catalog.retired.iter().map(|&(code, _)| code);
            codes.extend(retired.filter(|&code| seen.insert(code)));
        });
        codes.into_iter()
    }

    /// What stands before a variant's name in a message. A struct is its own variant. The module is
    /// named if the message also mentions a catalog of the same name, `other`.
    pub(crate) const fn qualifier(&self, other: &Self) -> [&'static str; 4] {
        let is_ambiguous = self.id != other.id && fnv1a(self.name) == fnv1a(other.name);
        let [module, after_module] = if is_ambiguous { [self.module, "::"] } else { ["", ""] };
        let [name, after_name] = if self.is_struct { ["", ""] } else { [self.name, "::"] };
        [module, after_module, name, after_name]
    }

    /// Whether a walk should remember where it has been. Below this size, it is faster to follow
    /// every route than to allocate a set.
    pub(crate) const fn has_many_routes(&self) -> bool {
        self.route_count > 64
    }

    /// Visits this catalog, then the nested ones. One with several routes may be visited again.
    pub(crate) fn visit_catalogs(&self, visit: &mut dyn FnMut(&Self)) {
        self.visit_unseen(&mut self.has_many_routes().then(HashSet::new), visit);
    }

    fn visit_unseen(&self, seen: &mut Option<HashSet<u64>>, visit: &mut dyn FnMut(&Self)) {
        if seen.as_mut().is_none_or(|seen| seen.insert(self.tree_id)) {
            visit(self);
            for Nested { catalog, .. } in self.nested {
                catalog.visit_unseen(seen, visit);
            }
        }
    }

    /// The slot for the body of `entry`, if that is one of this catalog's own.
    #[inline]
    pub(crate) fn cached_body(&self, entry: &Entry) -> Option<&'static Body> {
        (self.bodies)().slot(entry.position_in(self.own)?, self.own.len())
    }

    /// Whether the catalog has a `docs_url` with `{code}` in it.
    pub(crate) const fn links_to_each_code(&self) -> bool {
        self.docs_url.len() > 1
    }

    /// The entry's documentation link: this catalog's `docs_url`, with the code percent-encoded.
    pub fn docs_url(&self, entry: &Entry) -> Option<String> {
        percent::docs_url(self.docs_url, entry.code())
    }
}

#[doc(hidden)]
impl Catalog {
    pub const fn __new(
        name: &'static str,
        &[module, position, version, package]: &[&'static str; 4],
        envelope: &'static Declaration,
        own: &'static [Entry],
        bodies: fn() -> &'static BodyCache,
        case: Case,
        (max_attempts, base_ms, cap_ms): (u32, u64, u64),
    ) -> Self {
        let id = mix(mix(fnv1a(module), fnv1a(position)), fnv1a(version));
        Self {
            name,
            id,
            tree_id: id,
            route_count: 1,
            module,
            envelope,
            own,
            nested: &[],
            aliases: &[],
            retired: &[],
            docs_url: &[],
            case,
            backoff: Backoff { max_attempts, base_ms, cap_ms },
            bodies,
            loops: &[],
            varies_by_route: false,
            is_struct: false,
            grpc_domain: package,
            serves_grpc: false,
        }
    }

    pub const fn __nested(mut self, nested: &'static [Nested]) -> Self {
        self.nested = nested;
        let mut rest = nested;
        while let [route, later @ ..] = rest {
            self.varies_by_route |= route.catalog.varies_by_route;
            self.tree_id = mix(self.tree_id, route.catalog.tree_id);
            self.route_count = self.route_count.saturating_add(route.catalog.route_count);
            rest = later;
        }
        self
    }

    pub const fn __varies_by_route(mut self, loops: &'static [&'static Entry]) -> Self {
        (self.varies_by_route, self.loops) = (true, loops);
        self
    }

    pub const fn __tonic(mut self) -> Self {
        self.serves_grpc = true;
        self
    }

    pub const fn __serves_grpc(&self) -> bool {
        self.serves_grpc
    }

    pub const fn __grpc_domain(mut self, domain: &'static str) -> Self {
        self.grpc_domain = domain;
        self
    }

    pub const fn __struct(mut self) -> Self {
        self.is_struct = true;
        self
    }

    /// Takes from a struct's kind each setting for which there is a `true`.
    pub const fn __like_kind(mut self, [envelope, docs_url, case, backoff]: [bool; 4]) -> Self {
        let kind = self.nested[0].catalog;
        self.envelope = if envelope { kind.envelope } else { self.envelope };
        self.docs_url = if docs_url { kind.docs_url } else { self.docs_url };
        self.case = if case { kind.case } else { self.case };
        self.backoff = if backoff { kind.backoff } else { self.backoff };
        self
    }

    pub const fn __aliases(mut self, aliases: &'static [(&'static str, usize)]) -> Self {
        self.aliases = aliases;
        self
    }

    pub const fn __retired(mut self, retired: &'static [(&'static str, u32)]) -> Self {
        self.retired = retired;
        self
    }

    pub const fn __docs_url(mut self, around_code: &'static [&'static str]) -> Self {
        self.docs_url = around_code;
        self
    }
}

/// A hash of two hashes, which depends on their order.
const fn mix(first: u64, second: u64) -> u64 {
    (first.rotate_left(29) ^ second).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

const fn fnv1a(text: &str) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut rest = text.as_bytes();
    while let [byte, tail @ ..] = rest {
        hash = (hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3);
        rest = tail;
    }
    hash
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalog")
            .field("name", &self.name)
            .field("envelope", &self.envelope.name())
            .field("codes", &self.entries().map(Entry::code).collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
