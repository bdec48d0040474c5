//! Real cargo builds: the manual's three ways to get the page, and a manifest without schemars.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use crate::stored;

const MANUAL: &str = include_str!("../../../docs/reference-page.md");

/// The block of code whose first line is a comment with this name.
fn from_manual(name: &str) -> &'static str {
    let is_named = |block: &&str| block.lines().nth(1).is_some_and(|line| line.ends_with(name));
    let block = MANUAL.split("```").find(is_named).unwrap_or_else(|| panic!("no {name}"));
    block.split_once('\n').unwrap().1
}

struct Project(PathBuf);

impl Project {
    /// A crate with the manual's catalog, and these of its other files.
    fn new(name: &str, files: &[&str]) -> Self {
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let project = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects").join(name));
        _ = fs::remove_dir_all(&project.0);
        let source = format!("path = '{}'", checkout.join("runtime").display());
        let dependencies =
            from_manual("Cargo.toml").replace("git = \"<the URL that you cloned>\"", &source);
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n");
        project.write("Cargo.toml", &(package + &dependencies));
        project.write("Cargo.lock", &fs::read_to_string(checkout.join("Cargo.lock")).unwrap());
        project.write("src/lib.rs", "pub mod errors;\n");
        for file in files.iter().chain(&["src/errors.rs"]) {
            project.write(file, from_manual(file));
        }
        project
    }

    fn write(&self, file: &str, contents: &str) {
        fs::create_dir_all(self.0.join(file).parent().unwrap()).unwrap();
        fs::write(self.0.join(file), contents).unwrap();
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.join(file)).unwrap()
    }

    fn edit_catalog(&self, old: &str, new: &str) {
        let source = self.read("src/errors.rs");
        assert!(source.contains(old));
        self.write("src/errors.rs", &source.replace(old, new));
    }

    fn cargo(&self, command: &str, update: &str) -> Output {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([command, "--offline"]).current_dir(&self.0);
        cargo.env("CARGO_TARGET_DIR", "../target").env("API_ERROR_CATALOG_UPDATE", update);
        cargo.env_remove("API_ERROR_CATALOG_ALLOW_BREAKING").output().unwrap()
    }

    /// Returns cargo's own output, which has no warning.
    fn succeeds(&self, command: &str, update: &str) -> String {
        let Output { status, stdout, stderr } = self.cargo(command, update);
        let (stdout, stderr) =
            (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert!(status.success() && !stderr.contains("warning"), "{stdout}\n{stderr}");
        stderr
    }
}

#[test]
fn a_build_script_rewrites_the_page_only_when_it_changes() {
    let project = Project::new("from-build-script", &["build.rs"]);
    let modified = || fs::metadata(project.0.join("docs/errors.md")).unwrap().modified().unwrap();
    project.succeeds("build", "");
    assert!(
        project.read("docs/errors.md").contains("| [`order_not_found`](#order_not_found) | 404 |")
    );

    let first = modified();
    assert!(!project.succeeds("build", "").contains("Compiling"));
    project.edit_catalog("pub enum", "// No client sees this.\npub enum");
    assert!(project.succeeds("build", "").contains("Compiling"));
    assert_eq!(modified(), first);

    project.edit_catalog("status = 404", "status = 410");
    project.succeeds("build", "");
    assert!(project.read("docs/errors.md").contains("(#order_not_found) | 410 |"));
}

#[test]
fn a_test_fails_on_a_stale_page_and_updates_it_when_told() {
    let project = Project::new("shop", &["tests/contracts.rs"]);
    project.succeeds("test", "1");
    project.succeeds("test", "");

    project.edit_catalog("is visible to", "belongs to");
    let failure = project.cargo("test", "");
    let output = String::from_utf8(failure.stdout).unwrap();
    assert!(!failure.status.success());
    assert!(output.contains("\n-No order with this id is visible to the caller.\n"), "{output}");
    assert!(output.contains("\n+No order with this id belongs to the caller.\n"), "{output}");

    project.succeeds("test", "1");
    assert!(project.read("docs/errors.md").contains("belongs to"));
}

#[test]
fn a_manifest_passes_without_schemars_and_keeps_its_shapes() {
    let project = Project::new("unschemed", &[]);
    let stored = |file: &str| fs::read_to_string(format!("{}/{file}", stored::DIRECTORY)).unwrap();
    project.write("tests/guard/released.rs", &stored("released.rs"));
    project.write(
        "tests/guard/main.rs",
        r#"
        mod released;

        #[test]
        fn each_passes() {
            for (name, catalog) in released::catalogs() {
                assert!(!catalog.manifest().to_json().contains("nanos"));
                for format in [1, 2] {
                    api_error_catalog::export::assert_compatible(format!("{format}/{name}"), catalog);
                }
            }
        }
        "#,
    );
    for (name, catalog) in stored::released::catalogs() {
        project.write(&format!("1/{name}"), &stored(&format!("format-1/{name}.json")));
        project.write(&format!("2/{name}"), &catalog.manifest().to_json());
    }
    let with_shapes = project.read("2/nested");
    assert!(with_shapes.contains("nanos"));
    project.succeeds("test", "");
    project.succeeds("test", "1");
    assert_eq!(project.read("2/nested"), with_shapes);
    assert!(project.read("1/nested").contains("\"format\": 2"));
}

#[test]
fn cargo_doc_has_the_table_on_the_enums_page() {
    let project = Project::new("documented", &[]);
    project.write(
        "src/lib.rs",
        r#"
        pub mod errors;

        #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
        pub enum Classes {
            #[api_error(status = 400, message = "<b>|[x] _a_ *b*", code = "<i>|")] A,
            /// Either `a|<b>` or
            /// c.
            #[api_error(status = 400, retry = after_fix)] B,
            #[api_error(status = 401, message = "c")] C,
            #[api_error(status = 429, message = "d")] D,
            #[api_error(status = 503, message = "e")] E,
            #[api_error(status = 501)] F,
        }
        "#,
    );
    project.write("src/main.rs", "use api_error_catalog::ApiErrorCatalog;\nfn main() { print!(\"{}\", documented::Classes::CATALOG.markdown_table()); }");
    project.succeeds("doc", "");

    let page = project.read("../target/doc/documented/errors/enum.ApiError.html");
    assert_eq!(
        cells(&page)[4..8],
        ["order_not_found", "404", "No", "No order with this id is visible to the caller."]
    );

    let mut expected = String::new();
    let table = String::from_utf8(project.cargo("run", "").stdout).unwrap();
    let events = pulldown_cmark::Parser::new_ext(&table, pulldown_cmark::Options::ENABLE_TABLES);
    pulldown_cmark::html::push_html(&mut expected, events);
    assert_eq!(
        cells(&project.read("../target/doc/documented/enum.Classes.html")),
        cells(&expected)
    );
}

/// The text of each cell of the first table, with its entities but without its elements.
fn cells(html: &str) -> Vec<String> {
    let table = &html[html.find("<table>").unwrap()..html.find("</table>").unwrap()];
    let text =
        |cell: &str| cell.split('<').map(|it| it.split_once('>').map_or(it, |it| it.1)).collect();
    let table = table.replace("</th>", "</td>").replace('\n', "");
    let mut cells: Vec<String> = table.split("</td>").map(text).collect();
    cells.pop();
    cells
}
