//! What a build script with `from_source!` adds to the builds of a crate of 500 files.

use std::fmt::Write as _;

use api_error_catalog_tests::project::{Project, SOURCE, medians};

const MODULES: usize = 498;
/// This many of the modules have a catalog that the API's error nests.
const CATALOGS: usize = 5;

const BUILD_SCRIPT: &str = r#"fn main() -> std::io::Result<()> {
    let catalog = api_error_catalog::from_source!("src/lib.rs", errors::ApiError);
    api_error_catalog::export::write_if_changed("docs/errors.md", &catalog.markdown()).map(drop)
}"#;

fn module(number: usize) -> String {
    let mut source = String::new();
    for function in 0..10 {
        let body = format!("text.len() + {number} * {function}");
        writeln!(
            source,
            "/// Measures.\npub fn measure{function}(text: &str) -> usize {{ {body} }}"
        )
        .unwrap();
    }
    if number < CATALOGS {
        source += "#[derive(Debug, api_error_catalog::ApiErrorCatalog)]\n";
        source += "#[api_error(status = 400)]\npub enum Error {\n";
        for variant in 0..10 {
            let fields = "{ #[api_error(detail)] id: u64 }";
            writeln!(source, "/// It failed.\nFailure{number}x{variant} {fields},").unwrap();
        }
        source += "}\n";
    }
    source
}

fn project(name: &str, has_script: bool) -> Project {
    let mut sections = format!("[dependencies]\napi-error-catalog = {{ {SOURCE} }}\n");
    if has_script {
        sections += "[build-dependencies]\n";
        sections += &format!("api-error-catalog = {{ {SOURCE}, features = ['from-source'] }}\n");
    }
    // Each has a target directory of its own.
    let parent = format!("{}/from-source/{name}", env!("CARGO_TARGET_TMPDIR"));
    let project = Project::new(parent, name, &sections);
    if has_script {
        project.write("build.rs", BUILD_SCRIPT);
    }
    let mut root = String::from("pub mod errors;\n");
    let mut errors = String::from("#[derive(Debug, api_error_catalog::ApiErrorCatalog)]\n");
    errors += "pub enum ApiError {\n";
    for number in 0..MODULES {
        writeln!(root, "pub mod part{number};").unwrap();
        project.write(&format!("src/part{number}.rs"), &module(number));
    }
    for number in 0..CATALOGS {
        writeln!(errors, "#[api_error(transparent)] Part{number}(crate::part{number}::Error),")
            .unwrap();
    }
    project.write("src/lib.rs", &root);
    project.write("src/errors.rs", &(errors + "}\n"));
    project
}

fn report(what: &str, [plain, scripted]: [f64; 2]) {
    let added = scripted - plain;
    println!(
        "{what}, median: {plain:.2} s without, {scripted:.2} s with the script, {added:+.2} s"
    );
}

fn main() {
    let projects = [project("plain", false), project("scripted", true)];
    let clean_build = |project: &Project| {
        project.succeeds("clean");
        project.time("build --jobs 1")
    };
    report("clean build with one job", medians(&projects, 3, clean_build));

    for (what, file) in [("that it read", "src/part0.rs"), ("that it did not", "src/part99.rs")] {
        let rebuild = |project: &Project| {
            project.write(file, &(project.read(file) + "// An edit.\n"));
            project.time("build")
        };
        report(&format!("rebuild after an edit to a file {what}"), medians(&projects, 7, rebuild));
    }
}
