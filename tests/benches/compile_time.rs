//! The time to compile one large enum: the leaf crate alone, without incremental compilation.
//! Arguments that are numbers replace the sizes.

use std::env;
use std::fmt::Write as _;

use api_error_catalog_tests::project::{Project, SOURCE, medians};

struct Contender {
    name: &'static str,
    header: &'static str,
    /// The attributes of a variant with this message.
    attributes: fn(&str) -> String,
}

const CONTENDERS: [Contender; 3] = [
    Contender {
        name: "ours",
        header: "#[derive(Debug, api_error_catalog::ApiErrorCatalog)]",
        attributes: |message| format!("#[api_error(status = 404, message = {message:?})]"),
    },
    Contender {
        name: "thiserror_with_api_error",
        header: "use api_error::ApiError;\n#[derive(Debug, thiserror::Error, ApiError)]",
        attributes: |message| {
            format!("#[error({message:?})] #[api_error(status_code = 404, message = {message:?})]")
        },
    },
    Contender {
        name: "thiserror",
        header: "#[derive(Debug, thiserror::Error)]",
        attributes: |message| format!("#[error({message:?})]"),
    },
];

fn source(contender: &Contender, variants: usize) -> String {
    let mut source = format!("{}\npub enum Error {{\n", contender.header);
    for number in 0..variants {
        let (message, fields) = match number % 3 {
            0 => (format!("Failure {number} has happened."), ""),
            1 => (format!("Failure {number} concerns {{0}}."), "(String)"),
            _ => (format!("Failure {number} of {{id}} in {{shop}}."), "{ id: u64, shop: String }"),
        };
        let attributes = (contender.attributes)(&message);
        writeln!(source, "/// Failure {number}.\n{attributes}\nFailure{number}{fields},").unwrap();
    }
    source + "}\n"
}

fn main() {
    let dependencies = format!(
        "[dependencies]\napi-error-catalog = {{ {SOURCE} }}\napi-error = '0.1'\nhttp = '1'\nthiserror = '2'\n"
    );
    let project =
        Project::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/compile-time"), "leaf", &dependencies);
    let time = |command, source: &str| {
        project.write("src/lib.rs", source);
        project.time(command)
    };
    let mut sizes = Vec::from_iter(env::args().filter_map(|argument| argument.parse().ok()));
    if sizes.is_empty() {
        sizes = vec![100, 1000, 10_000];
    }
    for command in ["check", "build"] {
        // Builds the dependencies.
        time(command, "");
        for &variants in &sizes {
            let sources = CONTENDERS.each_ref().map(|contender| source(contender, variants));
            let turns = if variants > 1000 { 3 } else { 7 };
            let seconds = medians(&sources, turns, |source| time(command, source));
            print!("cargo {command}, {variants} variants, median:");
            for (contender, seconds) in CONTENDERS.iter().zip(seconds) {
                print!("  {} {seconds:.2} s", contender.name);
            }
            println!();
        }
    }
}
