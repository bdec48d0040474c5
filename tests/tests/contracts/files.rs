//! Committed files: writing them, and the helpers that guard them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::write_if_changed;
use api_error_catalog_tests::apis::matrix::MatrixError;
use tempfile::TempDir;

use crate::saved_forms;

const UPDATE: (&str, &str) = ("API_ERROR_CATALOG_UPDATE", "1");
const ALLOW_BREAKING: (&str, &str) = ("API_ERROR_CATALOG_ALLOW_BREAKING", "1");

/// A path that does not exist yet, in a directory that does not either.
fn scratch() -> (TempDir, PathBuf) {
    let directory = TempDir::new().unwrap();
    let path = directory.path().join("docs é/errors");
    (directory, path)
}

fn committed(contents: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let (directory, path) = scratch();
    fs::create_dir(path.parent().unwrap()).unwrap();
    fs::write(&path, contents).unwrap();
    (directory, path)
}

/// Runs a helper on the Matrix catalog. The error is what it panicked with.
fn guard(kind: &str, path: &Path, variables: &[(&str, &str)]) -> Result<(), String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_guard"));
    command.arg(kind).arg(path).env_remove(UPDATE.0).env_remove(ALLOW_BREAKING.0);
    let output = command.env("RUST_BACKTRACE", "0").envs(variables.to_vec()).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap().replace(path.to_str().unwrap(), "FILE");
    let Some((_, panic)) = stderr.split_once("panicked at tests/src/bin/guard.rs") else {
        assert!(output.status.success(), "{stderr}");
        return Ok(());
    };
    let lines = panic.lines().skip(1).take_while(|line| !line.starts_with("note: run with"));
    Err(Vec::from_iter(lines).join("\n"))
}

fn page() -> String {
    MatrixError::CATALOG.markdown()
}

fn manifest() -> String {
    MatrixError::CATALOG.manifest().to_json()
}

#[test]
fn a_file_is_written_only_when_it_changes() {
    let (_directory, path) = scratch();
    assert!(write_if_changed(&path, "one\n").unwrap());
    assert!(!write_if_changed(&path, "one\n").unwrap());
    assert!(write_if_changed(&path, "two\n").unwrap());
    assert_eq!(fs::read_to_string(&path).unwrap(), "two\n");
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn a_failure_to_write_names_the_file_and_keeps_it() {
    let (directory, path) = committed("old");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();

    let error = write_if_changed(&path, "new").unwrap_err().to_string();
    assert_eq!(error, format!("cannot write {}: the file is read-only", path.display()));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");

    let error = write_if_changed(directory.path(), "new").unwrap_err().to_string();
    assert!(error.starts_with(&format!("cannot read {}: ", directory.path().display())), "{error}");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_stays_one() {
    let (directory, path) = committed("old");
    let link = directory.path().join("link");
    std::os::unix::fs::symlink(&path, &link).unwrap();
    write_if_changed(&link, "new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(path).unwrap(), "new");
}

#[test]
fn a_file_that_an_editor_saved_is_neither_stale_nor_rewritten() {
    for (kind, contents) in [("page", page()), ("manifest", manifest())] {
        for (form, bytes) in saved_forms(&contents) {
            let (_directory, path) = committed(&bytes);
            assert_eq!(guard(kind, &path, &[]), Ok(()), "{kind} with {form}");
            assert_eq!(guard(kind, &path, &[UPDATE]), Ok(()), "{kind} with {form}");
            assert_eq!(fs::read(&path).unwrap(), bytes, "{kind} with {form}");
        }
    }
}

#[test]
fn a_missing_file_fails_until_it_is_asked_for() {
    for (kind, contents) in [("page", page()), ("manifest", manifest())] {
        let (_directory, path) = scratch();
        assert_eq!(
            guard(kind, &path, &[]).unwrap_err(),
            "FILE does not exist.\nTo create it, run this test with API_ERROR_CATALOG_UPDATE=1.",
        );
        guard(kind, &path, &[UPDATE]).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), contents);
    }
}

#[test]
fn a_stale_page_fails_with_a_diff_until_it_is_updated() {
    let stale = page().replace("| 401 | Once", "| 403 | Once");
    let (_directory, path) = committed(&stale);
    insta::assert_snapshot!(guard("page", &path, &[]).unwrap_err());
    assert!(guard("page", &path, &[(UPDATE.0, "0")]).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), stale);

    guard("page", &path, &[UPDATE]).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), page());
}

#[test]
fn a_long_diff_is_cut() {
    let (_directory, path) = committed("a line\n".repeat(5000));
    let failure = guard("page", &path, &[]).unwrap_err();
    assert!(failure.lines().count() < 210 && failure.contains(" more lines\n"), "{failure}");
}

#[test]
fn a_variable_that_is_neither_on_nor_off_is_refused() {
    let (_directory, path) = committed(page());
    assert_eq!(
        guard("page", &path, &[(UPDATE.0, "always")]).unwrap_err(),
        "API_ERROR_CATALOG_UPDATE is \"always\"; set it to 1 or 0.",
    );
}

#[test]
fn a_compatible_change_needs_one_consent() {
    let (_directory, path) = committed(manifest().replace("\"retry-after\"", ""));
    insta::assert_snapshot!(guard("manifest", &path, &[]).unwrap_err(), @r"
    FILE is stale, though nothing breaks:

      compatible: The header `retry-after` of `M_LIMIT_EXCEEDED` is new; update the manifest, so that it is guarded too.

    To update it, run this test with API_ERROR_CATALOG_UPDATE=1.
    ");
    guard("manifest", &path, &[UPDATE]).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), manifest());
}

#[test]
fn a_breaking_change_needs_a_second_consent() {
    let released = manifest().replace("401", "403");
    let (_directory, path) = committed(&released);
    let failure = guard("manifest", &path, &[]).unwrap_err();
    insta::assert_snapshot!(failure, @r"
    The catalog would break clients that rely on FILE:

      breaking: The status of `M_UNKNOWN_TOKEN` changed from 403 to 401; restore it, and add a new code for the new status.

    The file was left as it is. To break them on purpose, run this test with both API_ERROR_CATALOG_UPDATE=1 and API_ERROR_CATALOG_ALLOW_BREAKING=1.
    ");
    for one in [UPDATE, ALLOW_BREAKING] {
        assert_eq!(guard("manifest", &path, &[one]).unwrap_err(), failure);
        assert_eq!(fs::read_to_string(&path).unwrap(), released);
    }
    guard("manifest", &path, &[UPDATE, ALLOW_BREAKING]).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), manifest());
}

#[test]
fn a_manifest_that_cannot_be_read_is_never_overwritten() {
    for (contents, cause) in [
        (manifest()[..200].to_owned(), "it is cut off"),
        (String::new(), "it is empty"),
        (manifest().replace("\"format\": 2", "\"format\": 4"), "upgrade the crate"),
    ] {
        let (_directory, path) = committed(&contents);
        let failure = guard("manifest", &path, &[UPDATE, ALLOW_BREAKING]).unwrap_err();
        assert!(failure.starts_with("FILE: the manifest ") && failure.contains(cause), "{failure}");
        assert_eq!(fs::read_to_string(&path).unwrap(), contents);
    }
}
