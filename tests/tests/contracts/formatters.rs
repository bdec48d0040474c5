//! Committed files that a formatter has laid out.

use std::fs;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::{assert_compatible, assert_current, write_if_changed};
use api_error_catalog_tests::apis::matrix::MatrixError;
use api_error_catalog_tests::samples::{apis, suites};
use tempfile::TempDir;

const KEEP_OFF: &str = "Keep your formatter off that file";

fn committed(directory: &TempDir, name: &str, contents: &str) -> PathBuf {
    let path = directory.path().join(name);
    fs::write(&path, contents).unwrap();
    path
}

fn failure(path: &Path, contents: &str) -> String {
    *catch_unwind(|| assert_current(path, contents)).unwrap_err().downcast().unwrap()
}

fn format(directory: &TempDir, command: &str) {
    let mut words = command.split(' ');
    let mut command = Command::new(words.next().unwrap());
    let output = command.args(words).arg(".").current_dir(directory).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

const PAGE: &str = "# Errors\n\nA *short* page, of [one link](#a).\n\n\
    | Code | Status |\n|---|---|\n| `a b` | 404 |\n\n* one\n* two\n\n\
    ```json\n{\"a\": [1,\n2.50], \"b\": \"x y\"}\n```\n";

#[test]
fn a_page_is_current_in_any_layout() {
    let directory = TempDir::new().unwrap();
    let formatted = "Errors\n======\n\nA _short_ page,\nof [one link](#a).\n\n\
        | Code  | Status |\n| ----- | ------ |\n| `a b` | 404    |\n\n- one\n\n- two\n\n\
        ```json\n{ \"a\": [1, 2.5], \"b\": \"x y\" }\n```\n";
    let path = committed(&directory, "errors.md", formatted);
    assert_current(&path, PAGE);
    assert!(!write_if_changed(&path, PAGE).unwrap());
}

#[test]
fn a_page_that_says_something_else_is_stale() {
    let directory = TempDir::new().unwrap();
    let path = committed(&directory, "errors.md", PAGE);
    for (old, new) in [
        ("short", "brief"),
        ("*short*", "**short**"),
        ("# Errors", "## Errors"),
        ("#a", "#b"),
        ("`a b`", "`a  b`"),
        ("404", "410"),
        ("* one\n* two", "* one two"),
        ("x y", "xy"),
        ("2.50", "2.51"),
        ("page, of", "page,\n\nof"),
    ] {
        let failure = failure(&path, &PAGE.replace(old, new));
        assert!(failure.contains(" is stale:") && !failure.contains(KEEP_OFF), "{failure}");
    }
}

#[test]
fn an_html_page_is_current_until_it_says_something_else() {
    let page = "<!DOCTYPE html><style>a{color:red}</style><p>One, <a href=\"/b\">two</a> more<br>\
        <script>say('a')</script>";
    let formatted = "<!doctype html>\n<style>\n  a {\n    color: red;\n  }\n</style>\n<p>\n  \
        One,\n  <a href=\"/b\">two</a\n  > more<br />\n  <script>\n    say(\"a\");\n  </script>\n";
    let directory = TempDir::new().unwrap();
    let path = committed(&directory, "errors.html", formatted);
    assert_current(&path, page);
    for (old, new) in
        [("two", "six"), ("One,", "One;"), ("more", "mo re"), ("/b", "b"), ("red", "tan")]
    {
        let failure = failure(&path, &page.replace(old, new));
        assert!(failure.contains(" is stale:") && !failure.contains(KEEP_OFF), "{failure}");
    }
}

#[test]
fn only_a_change_of_layout_blames_the_formatter() {
    let directory = TempDir::new().unwrap();
    let path = committed(&directory, "errors.ts", "const codes = [\n  'a',\n  'b',\n]\n");
    assert!(failure(&path, "const codes = [\"a\", \"b\"];\n").contains(KEEP_OFF));
    assert!(!failure(&path, "const codes = [\"a\", \"c\"];\n").contains(KEEP_OFF));
}

/// Doc comments with each kind of markdown, and with text that looks like some.
#[derive(Debug, ApiErrorCatalog)]
#[expect(dead_code)]
enum Written {
    /// Some *emphasis*, **strong *and* nested**, snake_case_word, 2*3*4, _a_b_, and ~5 or ~~6~~.
    ///
    /// A [link](https://example.com/a_(b)?c=d&e "title"), <https://example.com/x_y>, [`Option`],
    /// name@example.com, `` a`b ``, `a | b`, Vec<T>, <b>raw</b>, {id}, {{ x }}, $5 or $6, a\\b, &amp;.\
    /// After a break.
    ///
    /// # A heading with `code` #1
    ///
    /// 3. Three
    ///    - nested
    ///
    ///      with a paragraph
    ///    - more
    /// 4. Four
    ///
    /// * one list
    ///
    /// + another
    ///
    /// | Left | Right |
    /// |:--|--:|
    /// | `a\|b` | 全角 *c* |
    ///
    /// > A quote
    /// > - with a list
    ///
    /// ---
    ///
    /// export this - or + that, 1. or # those, in a line so long that it has to be wrapped - at 1. or so.
    ///
    /// ```json
    /// {"a":[1,2],"b":{"c":1.50,"d":"{{ x }}"}}
    /// ```
    ///
    /// ```js
    /// retry(x => fetch('/a'), {times: 3})
    /// ```
    ///
    /// ```yaml
    /// retry:   {times: 3, on: 'busy'}
    /// ```
    ///
    /// ```sh
    /// curl  -H 'a:  b'
    /// ```
    #[api_error(status = 400, message = "No *{name}* in <{name}> | [x] _y_ $z \\ #1")]
    Rich {
        #[api_error(detail)]
        name: String,
    },
}

api_error_catalog_tests::same_from_source!("tests/contracts/main.rs", crate::formatters::Written);

#[test]
#[ignore = "needs prettier, which .ci/check-openapi installs"]
fn a_page_and_a_manifest_stay_current_under_prettier() {
    let apis = apis().into_iter().map(|(_, catalog)| catalog);
    let suites = suites().into_iter().map(|suite| suite.catalog);
    let catalogs: Vec<_> = apis.chain(suites).chain([Written::CATALOG]).collect();
    for options in ["", " --prose-wrap always --use-tabs --single-quote", " --prose-wrap never"] {
        let directory = TempDir::new().unwrap();
        for (number, catalog) in catalogs.iter().enumerate() {
            committed(&directory, &format!("{number}.md"), &catalog.markdown());
            committed(&directory, &format!("{number}.json"), &catalog.manifest().to_json());
        }
        let html = [("matrix.html", MatrixError::CATALOG), ("written.html", Written::CATALOG)]
            .map(|(name, catalog)| (name, catalog.page().to_html()))
            .map(|(name, page)| (committed(&directory, name, &page), page));
        format(&directory, &format!("prettier --write{options}"));

        for (path, page) in &html {
            assert_ne!(fs::read_to_string(path).unwrap(), *page);
            assert_current(path, page);
        }
        for (number, catalog) in catalogs.iter().enumerate() {
            let (path, page) = (directory.path().join(format!("{number}.md")), catalog.markdown());
            assert_ne!(fs::read_to_string(&path).unwrap(), page);
            assert_current(&path, &page);
            let stale = failure(&path, &page.replacen("request", "question", 1));
            assert!(stale.contains("The first change in what it says"), "{stale}");
            assert_compatible(path.with_extension("json"), catalog);
        }
    }
}

#[test]
#[ignore = "needs prettier and ruff, which .ci/check-openapi installs"]
fn any_other_formatted_file_fails_with_the_remedy() {
    let (directory, catalog) = (TempDir::new().unwrap(), MatrixError::CATALOG);
    let files = [
        ("errors.ts", catalog.typescript()),
        ("errors.py", catalog.python()),
        ("errors.openapi.json", catalog.openapi()),
    ];
    let paths = files.each_ref().map(|(name, contents)| committed(&directory, name, contents));
    format(&directory, "prettier --write --single-quote --no-semi --use-tabs");
    format(&directory, "ruff format --line-length 60");
    for (path, (_, contents)) in paths.iter().zip(&files) {
        let failure = failure(path, contents);
        assert!(failure.contains(KEEP_OFF), "{failure}");
    }
}
