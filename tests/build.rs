//! Writes the large catalogs of the `scale` benchmark, the smaller of which a test uses too, and
//! the envelopes of the property tests.

#[path = "build/envelopes.rs"]
mod envelopes;

use std::fmt::Write as _;
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let drawn = Path::new(&env::var_os("OUT_DIR").unwrap()).join("drawn.rs");
    fs::write(drawn, envelopes::source()).unwrap();
    for (name, codes) in [("Thousand", 1000), ("TenThousand", 10_000)] {
        let mut source = format!("#[derive(Debug, ApiErrorCatalog)]\npub enum {name} {{\n");
        for number in 0..codes {
            let status = [400, 404, 409, 429, 503][number % 5];
            let (message, fields) = match number % 3 {
                0 => (format!("Failure {number} of {{id}}."), "{ #[api_error(detail)] id: u64 }"),
                _ => (format!("Failure {number}."), ""),
            };
            let attribute = format!("#[api_error(status = {status}, message = {message:?})]");
            writeln!(source, "/// Failure {number}.\n{attribute} Failure{number} {fields},")
                .unwrap();
        }
        let path = Path::new(&env::var_os("OUT_DIR").unwrap()).join(format!("{name}.rs"));
        fs::write(path, source + "}\n").unwrap();
    }
}
