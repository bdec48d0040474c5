//! A manifest as data. Each format is the one before with more members, which say so here.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::words;
use crate::generate::export::distinct::distinct_keys;
use crate::generate::export::shape::Shaped;

/// The newest format. Only a catalog with the key `tonic` is written in it, so that any other
/// manifest stays readable for a release that knows only format 2.
pub(super) const FORMAT: u64 = 3;
pub(super) const FORMAT_WITHOUT_GRPC: u64 = 2;

/// Joins what differs between variants that share a code and a status.
pub(super) const OR: &str = " or ";

pub(super) const RETRY_AFTER: &str = "retry-after";

/// A record of everything in a catalog that clients can depend on. It leaves out the wording.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, export::Manifest};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum Released {
///     #[api_error(status = 404)]
///     OrderDeleted,
/// }
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum Now {
///     #[api_error(status = 410)]
///     OrderDeleted,
/// }
///
/// let released = Manifest::from_json(&Released::CATALOG.manifest().to_json())?;
/// let changes = Now::CATALOG.manifest().changes_since(&released);
/// assert!(changes[0].is_breaking());
/// assert_eq!(
///     changes[0].to_string(),
///     "The status of `order_deleted` changed from 404 to 410; \
///      restore it, and add a new code for the new status.",
/// );
/// # Ok::<(), api_error_catalog::export::ManifestError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Manifest(pub(super) Document);

/// Everything in it is sorted, so reordering variants changes it only if clients would notice.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Document {
    pub(super) format: u64,
    pub(super) content_type: String,
    /// The `rename_all` of the codes that are made for bare statuses.
    pub(super) case: String,
    /// The `docs_url`, where clients tell errors apart by it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) type_url: Option<String>,
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) envelope: Places,
    /// Since format 2.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) headers: Places,
    /// Since format 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) status_line: Option<u16>,
    /// Since format 3.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) grpc_domain: Option<String>,
    pub(super) codes: Vec<Record>,
    pub(super) retired: BTreeSet<String>,
}

/// What each member or header holds, by its path or name.
pub(super) type Places = BTreeMap<String, String>;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct EnvelopeRecord {
    pub(super) content_type: String,
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) members: Places,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) headers: Places,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) status_line: Option<u16>,
}

/// One code with one status.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Record {
    pub(super) code: String,
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) numeric: bool,
    pub(super) status: u16,
    /// Since format 2.
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) status_varies: bool,
    /// The name of the gRPC code at the declared status. Since format 3.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) grpc: Option<String>,
    /// Whether the gRPC code follows a status that varies. Since format 3.
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) grpc_varies: bool,
    pub(super) retry: String,
    /// Only tells a renamed code from one that was retired while another was added.
    pub(super) variant: String,
    /// Set if the variant has an envelope of its own. Since format 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) envelope: Option<EnvelopeRecord>,
    /// The members and headers of an `else` that it may send. Since format 2.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) alternatives: BTreeSet<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) details: BTreeMap<String, DetailRecord>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) issues: bool,
    /// The keys that it sends in one object with its messages by field. Since format 2.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) beside_issues: BTreeMap<String, Sent>,
    /// In lower case.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) headers: BTreeSet<String>,
    /// When the envelope has the variant's own wait to send. Since format 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) wait: Option<Sent>,
    /// Whether `Retry-After` may be an HTTP date. Since format 2.
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) retry_after_date: bool,
    /// Only the tags that the envelope sends.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "distinct_keys")]
    pub(super) tags: BTreeMap<String, String>,
    /// The bare responses that it claims: `404` or `5xx`.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) fallback: BTreeSet<String>,
    /// The claims in `fallback` that another code wins. Since format 2.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) outranked: BTreeSet<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) deprecated: bool,
    /// A record for each variant, if variants with this code and status differ. A client cannot
    /// tell them apart, and reads them all as the first. Since format 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) variants: Vec<Record>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Sent {
    Sometimes,
    Always,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DetailRecord {
    /// As far as it is known without schemars.
    #[serde(rename = "type")]
    pub(super) json_type: String,
    #[serde(default, skip_serializing_if = "is_false")]
    pub(super) optional: bool,
    /// The complete type, if that is known. Since format 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) shape: Option<Shaped>,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

impl Manifest {
    /// The manifest as indented JSON, with a final newline.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).expect("every key of a manifest is text") + "\n"
    }

    /// Takes over the shapes that a build with schemars recorded and this one cannot see, so that
    /// writing it loses no promise.
    pub(in crate::generate::export) fn keep_shapes_of(&mut self, released: &Self) {
        for record in &mut self.0.codes {
            if let Some(old) = released.0.record(&record.code, record.status) {
                record.keep_shapes_of(old);
            }
        }
    }
}

impl Document {
    pub(super) fn record(&self, code: &str, status: u16) -> Option<&Record> {
        let found = self.codes.binary_search_by_key(&(code, status), |it| (&it.code, it.status));
        Some(&self.codes[found.ok()?])
    }

    /// Whether the body of `record` has a place of its own for a detail.
    pub(super) fn places_detail(&self, record: &Record, key: &str) -> bool {
        let members = record.envelope.as_ref().map_or(&self.envelope, |own| &own.members);
        members.values().any(|holds| words::is_detail(holds, key))
    }

    pub(super) fn shared_envelope(&self) -> EnvelopeRecord {
        EnvelopeRecord {
            content_type: self.content_type.clone(),
            members: self.envelope.clone(),
            headers: self.headers.clone(),
            status_line: self.status_line,
        }
    }
}

impl Record {
    pub(super) fn each_variant(&self) -> &[Self] {
        if self.variants.is_empty() { std::slice::from_ref(self) } else { &self.variants }
    }

    /// The code as an attribute spells it.
    pub(super) fn literal(&self) -> String {
        if self.numeric { self.code.clone() } else { format!("{:?}", self.code) }
    }

    fn keep_shapes_of(&mut self, old: &Self) {
        for (key, detail) in self.details.iter_mut().filter(|(_, it)| it.shape.is_none()) {
            let same = old.details.get(key).filter(|was| was.json_type == detail.json_type);
            detail.shape = same.and_then(|was| was.shape.clone());
        }
        for variant in &mut self.variants {
            let same = old.each_variant().iter().find(|was| was.variant == variant.variant);
            same.into_iter().for_each(|was| variant.keep_shapes_of(was));
        }
    }
}
