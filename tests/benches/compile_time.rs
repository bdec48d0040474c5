//! The time to compile one large enum: the leaf crate alone, without incremental compilation.
//! Arguments that are numbers replace the sizes.

use std::fmt::Write as _;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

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

fn lay_out(project: &Path) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = 'leaf'\nedition = '2024'\n[dependencies]\n\
         api-error-catalog = {{ path = '{}' }}\napi-error = '0.1'\nhttp = '1'\nthiserror = '2'\n",
        root.join("runtime").display(),
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
}

fn time(project: &Path, command: &str, source: &str) -> Duration {
    fs::write(project.join("src/lib.rs"), source).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([command, "--quiet", "--offline", "--target-dir", "target"]).current_dir(project);
    let start = Instant::now();
    assert!(cargo.env("CARGO_INCREMENTAL", "0").status().unwrap().success());
    start.elapsed()
}

fn main() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-time");
    lay_out(&project);
    let mut sizes = Vec::from_iter(env::args().filter_map(|argument| argument.parse().ok()));
    if sizes.is_empty() {
        sizes = vec![100, 1000, 10_000];
    }
    for command in ["check", "build"] {
        // Builds the dependencies.
        time(&project, command, "");
        for &variants in &sizes {
            let sources = CONTENDERS.each_ref().map(|contender| source(contender, variants));
            // Turns alternate, so that a busy moment does not fall on one contender.
            let turn = |_| sources.each_ref().map(|source| time(&project, command, source));
            let turns = Vec::from_iter((0..if variants > 1000 { 3 } else { 7 }).map(turn));
            print!("cargo {command}, {variants} variants, median:");
            for (position, contender) in CONTENDERS.iter().enumerate() {
                let mut times = Vec::from_iter(turns.iter().map(|turn| turn[position]));
                times.sort();
                print!("  {} {:.2} s", contender.name, times[times.len() / 2].as_secs_f64());
            }
            println!();
        }
    }
}
