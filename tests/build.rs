//! Writes the large catalogs of the `scale` benchmark.

use std::fmt::Write as _;
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let mut source = String::new();
    for (name, codes) in [("Thousand", 1000), ("TenThousand", 10_000)] {
        writeln!(source, "#[derive(Debug, ApiErrorCatalog)]\npub enum {name} {{").unwrap();
        for number in 0..codes {
            let status = [400, 404, 409, 429, 503][number % 5];
            let fields = if number % 3 == 0 { "{ #[api_error(detail)] id: u64 }" } else { "" };
            let attributes =
                format!("#[doc = \"Failure {number}.\"] #[api_error(status = {status})]");
            writeln!(source, "{attributes} Failure{number} {fields},").unwrap();
        }
        source += "}\n";
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("catalogs.rs"), source).unwrap();
}
