//! The manifest as a file.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::{Manifest, ManifestError};
use api_error_catalog_tests::samples::ordinary::Ordinary;
use api_error_catalog_tests::samples::{Listed, apis, suites};
use proptest::prelude::*;

use crate::saved_forms;

/// Users have committed files like this one. It is never to be changed.
const FORMAT_1: &str = include_str!("stored/manifest-format-1.json");

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Listed, docs_url = "https://example.com/errors#{code}")]
#[expect(dead_code)]
enum Stored {
    #[api_error(transparent)]
    Ordinary(Ordinary),
}

fn cause(text: impl AsRef<[u8]>) -> String {
    match Manifest::from_bytes(text.as_ref()) {
        Err(ManifestError::Damaged(cause)) => cause,
        other => panic!("{other:?}"),
    }
}

#[test]
fn format_1_opens_whole() {
    let (stored, now) = (Manifest::from_json(FORMAT_1).unwrap(), Stored::CATALOG.manifest());
    assert_eq!(now.changes_since(&stored), []);
    assert_eq!(stored.changes_since(&now), []);
    assert_eq!(stored.to_json(), FORMAT_1);
}

#[test]
fn each_manifest_reads_back_however_it_was_saved() {
    let apis = apis().into_iter().map(|(_, catalog)| catalog);
    for manifest in apis.chain(suites().iter().map(|it| it.catalog)).map(|it| it.manifest()) {
        for (form, bytes) in saved_forms(&manifest.to_json()) {
            assert_eq!(Manifest::from_bytes(&bytes).as_ref(), Ok(&manifest), "{form}");
            if let Ok(text) = str::from_utf8(&bytes) {
                assert_eq!(Manifest::from_json(text).as_ref(), Ok(&manifest), "{form}");
            }
        }
    }
}

#[test]
fn a_formatter_may_reorder_it() {
    let mut json: serde_json::Value = serde_json::from_str(FORMAT_1).unwrap();
    json["codes"].as_array_mut().unwrap().reverse();
    assert_eq!(Manifest::from_json(&json.to_string()), Manifest::from_json(FORMAT_1));
}

#[test]
fn a_newer_format_is_told_from_damage() {
    let error = Manifest::from_json(r#"{"entries": {}, "format": 4}"#).unwrap_err();
    assert_eq!(error, ManifestError::NewerFormat(4));
    assert_eq!(
        error.to_string(),
        "the manifest has format 4, and this release of api-error-catalog reads formats up to 3; \
         upgrade the crate",
    );
}

#[test]
fn damage_is_named() {
    let with = |old, new| FORMAT_1.replacen(old, new, 1).into_bytes();
    let utf16: Vec<_> = FORMAT_1.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, expected) in [
        (b" \n".to_vec(), "it is empty"),
        (b"{}".to_vec(), "missing field `format`"),
        (b"<html>".to_vec(), "expected value at line 1"),
        (b"{\n\"\xe9\"}".to_vec(), "it is not UTF-8 at line 2"),
        (utf16[..utf16.len() - 1].into(), "it is UTF-16 that is cut off"),
        (with("  \"codes\"", "<<<<<<< HEAD\n"), "it has an unresolved merge conflict at line"),
        (with("\"format\": 1", "\"format\": 0"), "there is no format 0"),
        (with("\"retired\"", "\"retried\""), "unknown field `retried`"),
        (with("\"status\": 402", "\"status\": 200"), "the code `40201` has the status 200"),
        (with("\"never\"", "\"often\""), "the code `40201` has the unknown retry class `often`"),
        (with("\"any\"", "\"money\""), "the code `40201` has a detail of the unknown type `money`"),
        (with("\"earlier\"", "\"due\""), "duplicate key `due`"),
        (with("\"no_route\"", "\"order_not_found\""), "the code `order_not_found` is listed twice"),
        (with("\"order_locked\"", "\"expired\""), "the code `expired` is both in use and retired"),
    ] {
        let cause = cause(bytes);
        assert!(cause.starts_with(expected), "{cause}");
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_says_so() {
    for len in 1..FORMAT_1.trim_end().len() {
        let cause = cause(&FORMAT_1[..len]);
        assert!(cause.starts_with("it is cut off"), "{len}: {cause}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn whatever_opens_can_be_compared(at in 0..FORMAT_1.len(), gap in 0..40_usize, byte: u8) {
        let bytes = FORMAT_1.as_bytes();
        let edited = [&bytes[..at], &[byte], bytes.get(at + gap..).unwrap_or_default()].concat();
        match Manifest::from_bytes(&edited) {
            Ok(edited) => {
                let now = Stored::CATALOG.manifest();
                let changes = [now.changes_since(&edited), edited.changes_since(&now)];
                prop_assert_eq!(changes[0].is_empty(), changes[1].is_empty());
            }
            Err(error) => prop_assert!(error.to_string().starts_with("the manifest ")),
        }
    }
}
