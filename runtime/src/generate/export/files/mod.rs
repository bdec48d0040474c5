//! Generated files that are committed: writing them, and guarding them in tests.

mod disk;
mod layout;

use std::path::Path;
use std::time::Duration;
use std::{env, io};

use super::manifest::{ALLOW_BREAKING, Change, Manifest, ManifestError, UPDATE};
use super::text;
use crate::model::catalog::Catalog;
use layout::Piece;

const LONGEST_DIFF: usize = 200;
/// After this long the diff is still right, but not the shortest.
const DIFF_TIMEOUT: Duration = Duration::from_secs(2);

/// Writes `contents` to the file unless it has them already, and returns whether it wrote.
///
/// Line endings, a byte-order mark and final newlines do not count as a change, and neither does the
/// layout of a page (`.md`, `.mdx`, `.html`), which a formatter may have changed. Missing
/// directories are made, and the file is replaced in one step, so nobody reads half of it.
///
/// ```no_run
/// # use api_error_catalog::{ApiErrorCatalog, export};
/// # #[derive(Debug, ApiErrorCatalog)]
/// # enum ApiError {}
/// export::write_if_changed("docs/errors.md", &ApiError::CATALOG.markdown())?;
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// If the file cannot be read or written. The error names the path.
pub fn write_if_changed(path: impl AsRef<Path>, contents: &str) -> io::Result<bool> {
    let path = path.as_ref();
    let committed = disk::read(path)?.and_then(|bytes| text::decode(&bytes).ok());
    if committed
        .is_some_and(|old| is_current(path, &text::normalized(&old), &text::normalized(contents)))
    {
        return Ok(false);
    }
    disk::replace(path, contents).map(|()| true)
}

/// Fails a test, with a diff, unless the file has these contents. The layout of a markdown or HTML
/// page is ignored, so a formatter may change it.
///
/// With `API_ERROR_CATALOG_UPDATE=1` in the environment it [writes](write_if_changed) the file
/// instead. Under `cargo test`, a relative path starts at the package's root.
///
/// ```no_run
/// # use api_error_catalog::{ApiErrorCatalog, export};
/// # #[derive(Debug, ApiErrorCatalog)]
/// # enum ApiError {}
/// export::assert_current("docs/errors.md", &ApiError::CATALOG.markdown());
/// ```
///
/// # Panics
///
/// If the file is stale or missing, or cannot be read or written.
#[track_caller]
pub fn assert_current(path: impl AsRef<Path>, contents: &str) {
    if let Err(failure) = check_current(path.as_ref(), contents) {
        panic!("{failure}");
    }
}

/// Fails a test unless the manifest in the file records all that the catalog promises.
///
/// The failure lists each [change](Manifest::changes_since). With `API_ERROR_CATALOG_UPDATE=1` in
/// the environment the file is written instead. If a change is breaking, you must also set
/// `API_ERROR_CATALOG_ALLOW_BREAKING=1`. A file that cannot be read as a manifest is never
/// overwritten. Under `cargo test`, a relative path starts at the package's root.
///
/// ```no_run
/// # use api_error_catalog::{ApiErrorCatalog, export};
/// # #[derive(Debug, ApiErrorCatalog)]
/// # enum ApiError {}
/// export::assert_compatible("errors.manifest.json", ApiError::CATALOG);
/// ```
///
/// # Panics
///
/// If there are changes, or the file is missing, damaged, or cannot be read or written.
#[track_caller]
pub fn assert_compatible(path: impl AsRef<Path>, catalog: &Catalog) {
    if let Err(failure) = check_compatible(path.as_ref(), catalog.manifest()) {
        panic!("{failure}");
    }
}

fn check_current(path: &Path, contents: &str) -> Result<(), String> {
    if is_set(UPDATE)? {
        return update(path, contents);
    }
    let shown = path.display();
    let remedy = format!("To update it, run this test with {UPDATE}=1.");
    let committed = text::decode(&existing(path)?.ok_or_else(|| missing(path))?)
        .map_err(|cause| format!("{shown} is {cause}.\n{remedy}"))?;
    let (old, new) = (text::normalized(&committed), text::normalized(contents));
    if is_current(path, &old, &new) {
        return Ok(());
    }
    let diff = diff(&old, &new);
    let is_page = layout::is_markdown(path) || layout::is_html(path);
    if !is_page && layout::tokens(&old).eq(layout::tokens(&new)) {
        return Err(format!(
            "{shown} differs only in its layout:\n\n{diff}\n\
             Keep your formatter off that file, as with a line in .prettierignore or in ruff's \
             `extend-exclude`.\n{remedy}"
        ));
    }
    // In the diff of a formatted page, the layout may crowd out the change.
    let first = layout::is_markdown(path).then(|| first_change(&old, &new)).flatten();
    Err(format!("{shown} is stale:\n\n{diff}\n{}{remedy}", first.unwrap_or_default()))
}

fn is_current(path: &Path, old: &str, new: &str) -> bool {
    old == new
        || layout::is_markdown(path) && layout::pieces(old) == layout::pieces(new)
        || layout::is_html(path) && layout::is_same_html(old, new)
}

fn first_change(old: &str, new: &str) -> Option<String> {
    let texts = |page| {
        layout::pieces(page).into_iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text),
            Piece::Markup(pulldown_cmark::Event::Code(code)) => Some(code.into_string()),
            _ => None,
        })
    };
    let (was, is) = texts(old).zip(texts(new)).find(|(was, is)| was != is)?;
    Some(format!("The first change in what it says is from {was:?} to {is:?}.\n"))
}

fn check_compatible(path: &Path, mut now: Manifest) -> Result<(), String> {
    let (may_update, may_break) = (is_set(UPDATE)?, is_set(ALLOW_BREAKING)?);
    let shown = path.display();
    let Some(bytes) = existing(path)? else {
        return if may_update { update(path, &now.to_json()) } else { Err(missing(path)) };
    };
    let released = Manifest::from_bytes(&bytes).map_err(|error| {
        let remedy = match error {
            ManifestError::NewerFormat(_) => "",
            _ => " Restore it from version control.",
        };
        format!("{shown}: {error}.\nThe file was left as it is.{remedy}")
    })?;

    let changes = now.changes_since(&released);
    let is_breaking = changes.iter().any(Change::is_breaking);
    if may_update && (may_break || !is_breaking) {
        now.keep_shapes_of(&released);
        return if released == now { Ok(()) } else { update(path, &now.to_json()) };
    }
    let line = |change: &Change| {
        let label = if change.is_breaking() { "breaking" } else { "compatible" };
        format!("  {label}: {change}\n")
    };
    let list: String = changes.iter().map(line).collect();
    if is_breaking {
        Err(format!(
            "The catalog would break clients that rely on {shown}:\n\n{list}\n\
             The file was left as it is. To break them on purpose, run this test with both \
             {UPDATE}=1 and {ALLOW_BREAKING}=1."
        ))
    } else if changes.is_empty() {
        Ok(())
    } else {
        Err(format!(
            "{shown} is stale, though nothing breaks:\n\n{list}\n\
             To update it, run this test with {UPDATE}=1."
        ))
    }
}

fn is_set(variable: &str) -> Result<bool, String> {
    let value = env::var_os(variable).unwrap_or_default();
    match value.to_string_lossy().trim().to_ascii_lowercase().as_str() {
        "1" | "true" | "yes" => Ok(true),
        "" | "0" | "false" | "no" => Ok(false),
        _ => Err(format!("{variable} is {value:?}; set it to 1 or 0.")),
    }
}

fn existing(path: &Path) -> Result<Option<Vec<u8>>, String> {
    disk::read(path).map_err(|error| error.to_string())
}

fn update(path: &Path, contents: &str) -> Result<(), String> {
    write_if_changed(path, contents).map(drop).map_err(|error| error.to_string())
}

fn missing(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    format!("{} does not exist.\nTo create it, run this test with {UPDATE}=1.", path.display())
}

fn diff(old: &str, new: &str) -> String {
    let diff = similar::TextDiff::configure().timeout(DIFF_TIMEOUT).diff_lines(old, new);
    let diff = diff.unified_diff().header("committed", "generated").to_string();
    let mut lines = diff.split_inclusive('\n');
    let shown: String = lines.by_ref().take(LONGEST_DIFF).collect();
    match lines.count() {
        0 => shown,
        more => format!("{shown}… and {more} more lines\n"),
    }
}
