//! The generated modules, beside the programs of `tests/clients` that use them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::recipes::{google, slack};
use api_error_catalog_tests::samples::hostile::Hostile;
use serde_json::json;

use super::awkward::{Awkward, Empty, Lone};
use super::manual::{self, CodeInHeader, Manual};
use super::shop::{Shop, samples};
use super::table::{Order, Report};

/// `.ci/check-clients` gives what is there to the type checkers and the linters.
pub fn written() -> &'static Path {
    static DIRECTORY: LazyLock<PathBuf> = LazyLock::new(|| {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("clients");
        fs::create_dir_all(&directory).unwrap();
        for program in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/clients")).unwrap() {
            let program = program.unwrap();
            fs::copy(program.path(), directory.join(program.file_name())).unwrap();
        }
        let sent = samples().into_iter().map(|(name, error)| {
            (name, json!({ "status": error.status().as_u16(), "body": error.to_json() }))
        });
        let write = |name: &str, text: String| fs::write(directory.join(name), text).unwrap();
        write("samples.json", serde_json::Value::from_iter(sent).to_string());
        for name in ["trusted", "untrusted"] {
            let self_signed = format!(
                "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj \
                 /CN={name} -addext subjectAltName=IP:127.0.0.1 -keyout {name}.key -out {name}.pem"
            );
            run(&directory, &Vec::from_iter(self_signed.split_whitespace()), "");
        }
        write("package.json", json!({ "type": "commonjs" }).to_string());
        for (name, catalog) in [
            ("errors", Manual::CATALOG),
            ("shop_errors", Shop::CATALOG),
            ("hostile_errors", Hostile::CATALOG),
            ("awkward_errors", Awkward::CATALOG),
            ("google_errors", google::ApiError::CATALOG),
            ("slack_errors", slack::ApiError::CATALOG),
            ("header_errors", CodeInHeader::CATALOG),
            ("lone_errors", Lone::CATALOG),
            ("empty_errors", Empty::CATALOG),
        ] {
            write(&format!("{name}.ts"), catalog.typescript());
            write(&format!("{name}.py"), catalog.python());
        }
        for (language, extension) in [("ts", "ts"), ("python", "py")] {
            for (number, example) in manual::examples(language).into_iter().enumerate() {
                write(&format!("example_{number}.{extension}"), example.to_owned());
            }
        }
        directory
    });
    &DIRECTORY
}

pub fn compiled() -> &'static Path {
    static COMPILED: LazyLock<String> = LazyLock::new(|| run(written(), &["tsc", "-p", "."], ""));
    LazyLock::force(&COMPILED);
    written()
}

pub fn run(directory: &Path, command: &[&str], input: &str) -> String {
    let mut process = Command::new(command[0]);
    process.args(&command[1..]).current_dir(directory).env("NO_PROXY", "*").env("no_proxy", "*");
    let mut child = process.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{command:?} has failed:\n{text}");
    text
}

/// Gives a program the orders, and reads its reports.
pub async fn drive(
    directory: &'static Path,
    command: &[&'static str],
    orders: &[Order],
) -> Vec<Report> {
    let (command, input) = (command.to_vec(), serde_json::to_string(orders).unwrap());
    let output = tokio::task::spawn_blocking(move || run(directory, &command, &input));
    serde_json::from_str(&output.await.unwrap()).unwrap()
}
