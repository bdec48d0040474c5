//! Reading a manifest, and refusing one that is damaged.

use std::fmt;

use serde::Deserialize;

use super::document::{Document, FORMAT, FORMAT_WITHOUT_GRPC, Manifest, OR, Record};
use super::words::CASES;
use crate::generate::export::text;

/// Why a manifest cannot be read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ManifestError {
    /// The text is not a manifest, or is incomplete. The string gives the reason.
    Damaged(String),
    /// The manifest has this format number, and needs a later release of this crate.
    NewerFormat(u64),
}

impl fmt::Display for ManifestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged(cause) => write!(f, "the manifest is damaged: {cause}"),
            Self::NewerFormat(format) => write!(
                f,
                "the manifest has format {format}, and this release of api-error-catalog reads \
                 formats up to {FORMAT}; upgrade the crate",
            ),
        }
    }
}

impl std::error::Error for ManifestError {}

impl Manifest {
    /// Reads what [`to_json`](Self::to_json) wrote, with any line endings and with or without a
    /// byte-order mark. See [`Manifest`] for an example.
    ///
    /// # Errors
    ///
    /// If the text is not a whole manifest, or is one of a newer format.
    pub fn from_json(text: &str) -> Result<Self, ManifestError> {
        // UTF-16 without a mark is valid UTF-8 for as long as it holds only ASCII.
        Self::from_bytes(text.as_bytes())
    }

    /// As [`from_json`](Self::from_json), for the bytes of a file in UTF-8 or UTF-16.
    ///
    /// # Errors
    ///
    /// In the same cases as `from_json`, and if the bytes have another encoding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ManifestError> {
        let text = text::decode(bytes)
            .map_err(|cause| ManifestError::Damaged(format!("it is {cause}")))?;
        let text = text::normalized(&text);
        match format_of(&text).map_err(ManifestError::Damaged)? {
            1..=FORMAT => document(&text).map(Self).map_err(ManifestError::Damaged),
            0 => Err(ManifestError::Damaged("there is no format 0".to_owned())),
            newer => Err(ManifestError::NewerFormat(newer)),
        }
    }
}

fn format_of(text: &str) -> Result<u64, String> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with a `format`")]
    struct Header {
        format: u64,
    }

    if text.trim().is_empty() {
        return Err("it is empty".to_owned());
    }
    if let Some(index) = text.lines().position(|line| line.starts_with("<<<<<<<")) {
        return Err(format!("it has an unresolved merge conflict at line {}", index + 1));
    }
    // A final line break would hide that a string is cut off.
    match serde_json::from_str(text.trim_end()) {
        Ok(Header { format }) => Ok(format),
        Err(error) if error.is_eof() => Err(format!("it is cut off ({error})")),
        Err(error) => Err(error.to_string()),
    }
}

fn document(text: &str) -> Result<Document, String> {
    let mut document: Document = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if !CASES.iter().any(|(_, name)| *name == document.case) {
        return Err(format!("it has the unknown case `{}`", document.case));
    }
    let format = document.format;
    let fits = |fact: &Option<String>| fact.is_some() == (format > FORMAT_WITHOUT_GRPC);
    if !fits(&document.grpc_domain) || !document.codes.iter().all(|record| fits(&record.grpc)) {
        return Err(format!("its gRPC domain and codes do not fit its format, which is {format}"));
    }
    document.codes.sort_by(|a, b| (&a.code, a.status).cmp(&(&b.code, b.status)));
    for (a, b) in document.codes.iter().zip(document.codes.iter().skip(1)) {
        if (&a.code, a.status) == (&b.code, b.status) {
            return Err(format!("the code `{}` is listed twice with status {}", a.code, a.status));
        }
    }
    for record in &document.codes {
        if document.retired.contains(&record.code) {
            return Err(format!("the code `{}` is both in use and retired", record.code));
        }
        if let Some(fault) = record.variants.iter().chain([record]).find_map(fault) {
            return Err(format!("the code `{}` has {fault}", record.code));
        }
    }
    Ok(document)
}

fn fault(record: &Record) -> Option<String> {
    const CLASSES: [&str; 5] = ["never", "after_fix", "reauthenticate", "after_delay", "backoff"];

    if !(400..=599).contains(&record.status) {
        return Some(format!("the status {}, which is not from 400 to 599", record.status));
    }
    if let Some(class) = record.retry.split(OR).find(|class| !CLASSES.contains(class)) {
        return Some(format!("the unknown retry class `{class}`"));
    }
    let mut shapes = record.details.values().filter_map(|detail| detail.shape.as_ref());
    if let Some(name) = shapes.find_map(|shape| shape.missing_type()) {
        return Some(format!("a detail that holds the undefined type `{name}`"));
    }
    let mut types = record.details.values().flat_map(|detail| detail.json_type.split(OR));
    types.find(|name| !is_type(name)).map(|name| format!("a detail of the unknown type `{name}`"))
}

fn is_type(mut name: &str) -> bool {
    let containers = ["list of ", "map of ", "nullable "];
    while let Some(inner) = containers.iter().find_map(|prefix| name.strip_prefix(prefix)) {
        name = inner;
    }
    ["any", "boolean", "integer", "number", "string"].contains(&name)
}
