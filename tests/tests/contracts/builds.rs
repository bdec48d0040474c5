//! Real cargo builds: the page from a test and in `cargo doc`, and a manifest without schemars.

use std::fs;

use api_error_catalog_tests::project::{self, Project, file_in_manual};

use crate::stored;

fn from_manual(name: &str) -> &'static str {
    file_in_manual(include_str!("../../../docs/reference-page.md"), name)
}

/// A crate with the manual's catalog.
fn project(name: &str) -> Project {
    let sections = [from_manual("Cargo.toml"), from_manual("Cargo.toml, for the test")].concat();
    let project = Project::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/projects"), name, &sections);
    project.write("src/lib.rs", "pub mod errors;\n");
    project.write("src/errors.rs", from_manual("src/errors.rs"));
    project
}

fn update(project: &Project) {
    project::succeeds(project.cargo("test").env("API_ERROR_CATALOG_UPDATE", "1"));
}

#[test]
fn a_test_fails_on_a_stale_page_and_updates_it_when_told() {
    let project = project("shop");
    project.write("tests/contracts.rs", from_manual("tests/contracts.rs"));
    update(&project);
    project.succeeds("test");

    project.edit("src/errors.rs", "is visible to", "belongs to");
    let output = project.fails("test").stdout;
    assert!(output.contains("\n-No order with this id is visible to the caller.\n"), "{output}");
    assert!(output.contains("\n+No order with this id belongs to the caller.\n"), "{output}");

    update(&project);
    assert!(project.read("docs/errors.md").contains("belongs to"));
}

#[test]
fn a_manifest_passes_without_schemars_and_keeps_its_shapes() {
    let project = project("unschemed");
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
    project.succeeds("test");
    update(&project);
    assert_eq!(project.read("2/nested"), with_shapes);
    assert!(project.read("1/nested").contains("\"format\": 2"));
}

#[test]
fn cargo_doc_has_the_table_on_the_enums_page() {
    let project = project("documented");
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
    project.succeeds("doc");

    let page = project.read("../target/doc/documented/errors/enum.ApiError.html");
    assert_eq!(
        cells(&page)[4..8],
        ["order_not_found", "404", "No", "No order with this id is visible to the caller."]
    );

    let mut expected = String::new();
    let table = project.succeeds("run").stdout;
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
