//! Manifests as users have committed them. Neither they nor their catalogs are ever to be changed.

use std::fs;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::{Manifest, assert_compatible};

mod format_2;
mod format_3;
pub mod released;

pub const DIRECTORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/contracts/stored");

#[test]
fn a_file_of_format_1_passes_unchanged() {
    for (name, catalog) in released::catalogs() {
        let text = fs::read_to_string(format!("{DIRECTORY}/format-1/{name}.json")).unwrap();
        let stored = Manifest::from_json(&text).unwrap();
        assert_eq!(stored.to_json(), text);
        assert_eq!(stored.changes_since(&catalog.manifest()), []);

        let copy = tempfile::NamedTempFile::new().unwrap();
        fs::write(&copy, &text).unwrap();
        assert_compatible(&copy, catalog);
    }
}

#[test]
fn a_file_of_format_2_or_3_opens_whole() {
    for (format, catalog) in [(2, format_2::Stored::CATALOG), (3, format_3::Stored::CATALOG)] {
        let text =
            fs::read_to_string(format!("{DIRECTORY}/manifest-format-{format}.json")).unwrap();
        let (stored, now) = (Manifest::from_json(&text).unwrap(), catalog.manifest());
        assert_eq!(stored.to_json(), text);
        assert_eq!(now.changes_since(&stored), []);
        assert_eq!(stored.changes_since(&now), []);
    }
}
