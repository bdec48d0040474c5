//! What a catalog promises its clients, as a file to commit and compare.

mod build;
mod changes;
mod read;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

pub use changes::Change;
pub use read::ManifestError;

const FORMAT: u64 = 1;

/// Joins what differs between variants that share a code and a status.
const OR: &str = " or ";

/// All of a catalog that clients can depend on, and none of its wording.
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
pub struct Manifest(Document);

/// Format 1. All in it is sorted, so the order of declaration does not show.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: u64,
    content_type: String,
    /// The `rename_all` of the codes that are made for bare statuses.
    case: String,
    /// The `docs_url`, where clients tell errors apart by it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    type_url: Option<String>,
    /// What each member holds, by its path.
    #[serde(deserialize_with = "read::distinct_keys")]
    envelope: BTreeMap<String, String>,
    codes: Vec<Record>,
    retired: BTreeSet<String>,
}

/// One code with one status.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    code: String,
    #[serde(default, skip_serializing_if = "is_false")]
    numeric: bool,
    status: u16,
    retry: String,
    /// Only tells a renamed code from one that was retired while another was added.
    variant: String,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "read::distinct_keys")]
    details: BTreeMap<String, DetailRecord>,
    #[serde(default, skip_serializing_if = "is_false")]
    issues: bool,
    /// In lower case.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    headers: BTreeSet<String>,
    /// Those that the envelope sends.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(deserialize_with = "read::distinct_keys")]
    tags: BTreeMap<String, String>,
    /// The bare responses that it answers: `404` or `5xx`.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    fallback: BTreeSet<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    deprecated: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct DetailRecord {
    #[serde(rename = "type")]
    json_type: String,
    #[serde(default, skip_serializing_if = "is_false")]
    optional: bool,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

impl Manifest {
    /// The manifest as indented JSON, with a final newline.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).expect("every key of a manifest is text") + "\n"
    }
}
