//! Real builds of packages whose build script reads their source.

use std::fs;

use api_error_catalog_tests::project::{Project, SOURCE, file_in_manual};

const PROJECTS: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/projects");

fn from_manual(name: &str) -> &'static str {
    file_in_manual(include_str!("../../../docs/reference-page.md"), name)
}

const MAIN: &str = r#"
mod errors;
mod handlers;

fn main() {
    handlers::handle();
    print!("{}", <errors::ApiError as api_error_catalog::ApiErrorCatalog>::CATALOG.markdown());
}
"#;

/// The manual's package, with the feature `billing`. Its program prints the real type's page.
fn project(name: &str, dependencies: &str) -> Project {
    let sections = from_manual("Cargo.toml")
        .replace("[dependencies]\n", &format!("[dependencies]\n{dependencies}\n"));
    let project = Project::new(PROJECTS, name, &(sections + "[features]\nbilling = []\n"));
    project.write("build.rs", from_manual("build.rs"));
    project.write("src/errors.rs", from_manual("src/errors.rs"));
    project.write("src/main.rs", &format!("#![allow(dead_code)]{MAIN}"));
    project.write("src/handlers.rs", "pub fn handle() {}\n");
    project
}

/// Builds the package, and returns the page that its script wrote.
#[track_caller]
fn true_page(project: &Project, arguments: &str) -> String {
    let real = project.succeeds(arguments).stdout;
    assert_eq!(project.read("docs/errors.md"), real);
    real
}

#[test]
fn only_an_edit_to_a_file_that_was_read_reruns_the_script() {
    let project = project("read-by-its-script", "");
    let modified =
        || fs::metadata(project.folder.join("docs/errors.md")).unwrap().modified().unwrap();
    let touches_script = || {
        let log = project.succeeds("build --verbose").stderr;
        log.contains("build_script_build") || log.contains("build-script-build")
    };
    assert!(true_page(&project, "run").contains("(#order_not_found) | 404 |"));
    let first = modified();

    assert!(!touches_script());
    project.edit("src/handlers.rs", "{}", "{ /* edited */ }");
    assert!(!touches_script());
    project.edit("src/errors.rs", "pub enum", "// No client sees this.\npub enum");
    assert!(touches_script());
    assert_eq!(modified(), first);

    project.edit("src/errors.rs", "status = 404", "status = 410");
    assert!(true_page(&project, "run").contains("(#order_not_found) | 410 |"));
}

#[test]
fn features_included_files_and_windows_line_endings_are_followed() {
    let project = project("read-with-features", "thiserror = '2'");
    project.write(
        "src/errors.rs",
        &"\u{feff}#[cfg(feature = \"billing\")]
        mod billing;

        #[derive(Debug, thiserror::Error, api_error_catalog::ApiErrorCatalog)]
        pub enum ApiError {
            /// First line,
            /// second line.
            #[error(\"bad\")]
            #[api_error(status = 400, message = \"Two\nlines, \\\n one break.\")]
            Bad,
            #[cfg(feature = \"billing\")]
            #[error(transparent)]
            #[api_error(transparent)]
            Billing(#[from] billing::Declined),
        }\n"
        .replace('\n', "\r\n"),
    );
    project.write(
        "src/errors/billing.rs",
        "#[doc = include_str!(\"declined.md\")]
        #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
        #[api_error(status = 402)]
        pub struct Declined;",
    );
    project.write("src/errors/declined.md", "The bank said no.");
    assert!(!true_page(&project, "run").contains("declined"));
    assert!(true_page(&project, "run --features billing").contains("The bank said no."));

    project.write("src/errors/declined.md", "The card is blocked.");
    assert!(true_page(&project, "run --features billing").contains("The card is blocked."));
}

#[test]
fn a_mistake_is_reported_once_by_the_real_build() {
    let project = project("read-with-mistakes", "");
    let source = from_manual("src/errors.rs");
    for (old, new, report) in [
        ("status = 404", "stauts = 404", "unknown key `stauts`"),
        ("status = 404, ", "", "has no status"),
        ("docs_url", "envelope = api_error_catalog::envelope::Flatt, docs_url", "`Flatt`"),
        ("docs_url", "envelope = Wire, docs_url", "cannot find type `Wire`"),
        ("docs_url", "envelope = api_error_catalog::envelope::Text, docs_url", "has no place"),
        ("},\n}", "},\n#[api_error(status = 400, code = \"order_not_found\")] Twin }", "both"),
        ("},\n}", "},\n#[api_error(transparent)] Io(std::io::Error) }", "not an error catalog"),
        ("},\n}", "},\n", "unclosed delimiter"),
        ("id: u64", "id u64", "found `u64`"),
    ] {
        assert!(source.contains(old), "{old}");
        project.write("src/errors.rs", &source.replace(old, new));
        let log = project.fails("check --message-format short").stderr;
        let reports: Vec<_> = log.lines().filter(|line| line.contains(report)).collect();
        assert!(matches!(reports[..], [line] if line.starts_with("src/errors.rs:")), "{log}");
        assert!(!log.contains("build script") && !log.contains("custom build"), "{log}");
    }
    project.write("src/errors.rs", source);
    true_page(&project, "run");
}

#[test]
fn a_catalog_of_another_crate_needs_that_as_a_build_dependency() {
    const BILLING: &str = "billing = { path = 'billing' }\n";
    let project = project("read-with-another-crate", BILLING);
    project.edit("Cargo.toml", "billing = []", "");
    let dependency = format!("[dependencies]\napi-error-catalog = {{ {SOURCE} }}");
    project.write(
        "billing/Cargo.toml",
        &format!("[package]\nname = 'billing'\nedition = '2024'\n{dependency}"),
    );
    project.write(
        "billing/src/lib.rs",
        "api_error_catalog::envelope! { pub struct Wire { \"why\": code, ..details } }
        #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
        pub struct Timed<K>(#[api_error(kind)] K, #[api_error(detail = \"took_ms\")] u64);",
    );
    // The binary's catalog nests one from the package's own library, in the other crate's wrapper.
    project.write("src/lib.rs", from_manual("src/errors.rs"));
    project.write(
        "src/errors.rs",
        "#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
        #[api_error(envelope = billing::Wire)]
        pub enum ApiError {
            #[api_error(transparent)]
            Timed(billing::Timed<read_with_another_crate::ApiError>),
        }",
    );
    assert!(project.fails("build").stderr.contains("add `billing` to `[build-dependencies]`"));

    project.edit(
        "Cargo.toml",
        "[build-dependencies]\n",
        &format!("[build-dependencies]\n{BILLING}"),
    );
    let page = true_page(&project, "run");
    assert!(page.contains(r#""why": "order_not_found""#) && page.contains("took_ms"), "{page}");
}

#[test]
fn a_docs_package_writes_the_page_of_the_real_type() {
    let dependency = format!("[dependencies]\napi-error-catalog = {{ {SOURCE} }}\n");
    let project = Project::new(PROJECTS, "with-a-docs-package", "members = ['api', 'docs']\n");
    project.write("src/lib.rs", "");
    project.write(
        "api/Cargo.toml",
        &format!("[package]\nname = 'api'\nedition = '2024'\n{dependency}"),
    );
    project.write("api/src/lib.rs", "pub mod errors;\n");
    project.write("api/src/errors.rs", from_manual("src/errors.rs"));
    for file in ["docs/Cargo.toml", "docs/build.rs", "docs/src/lib.rs"] {
        project.write(file, from_manual(file));
    }
    project.succeeds("build --workspace");
    assert!(project.read("docs/errors.md").contains("(#order_not_found) | 404 |"));

    project.edit("api/src/errors.rs", "status = 404", "status = 410");
    project.succeeds("build --workspace");
    assert!(project.read("docs/errors.md").contains("(#order_not_found) | 410 |"));
}

#[test]
fn a_script_can_still_compile_a_self_contained_file() {
    let project = project("compiled-by-its-script", "");
    project.write(
        "build.rs",
        r#"use api_error_catalog::{ApiErrorCatalog, export};

        #[path = "src/errors.rs"]
        #[allow(dead_code)]
        mod errors;

        fn main() -> std::io::Result<()> {
            println!("cargo::rerun-if-changed=src/errors.rs");
            export::write_if_changed("docs/errors.md", &errors::ApiError::CATALOG.markdown())?;
            Ok(())
        }"#,
    );
    true_page(&project, "run");
}

#[test]
fn without_its_feature_the_macro_names_it() {
    let project = project("read-without-the-feature", "");
    project.edit("Cargo.toml", "from-source", "export");
    let log = project.fails("check").stderr;
    assert!(log.contains("error: `from_source!` needs the feature `from-source`"), "{log}");
}
