//! What a program pays for declaring one error and rendering it, beside its hand-written twin: the
//! time of a clean debug build, and the size of the stripped release binary.

use std::time::Duration;
use std::{env, fs};

use api_error_catalog_tests::project::{Project, SOURCE, medians};

const TURNS: usize = 3;

const TWIN_DEPENDENCIES: &str = "http = '1'\nserde = { version = '1', features = ['derive'] }\nserde_json = '1'\nthiserror = '2'";

fn program(name: &str, source: &str, dependencies: &str) -> Project {
    let sections = format!("[profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n");
    // Each has a target directory of its own.
    let parent = format!("{}/weight/{name}", env!("CARGO_TARGET_TMPDIR"));
    let project = Project::new(parent, "program", &sections);
    project.write("src/main.rs", source);
    project
}

/// With one job, the time that passes is the CPU time.
fn clean_build_time(program: &Project) -> Duration {
    program.succeeds("clean --profile dev");
    program.time("build --jobs 1")
}

fn release_output_and_size(program: &Project) -> (String, u64) {
    let output = program.succeeds("run --release").stdout;
    let binary = format!("../target/release/program{}", env::consts::EXE_SUFFIX);
    (output, fs::metadata(program.folder.join(binary)).unwrap().len())
}

fn main() {
    let programs = [
        program("ours", include_str!("ours.rs"), &format!("api-error-catalog = {{ {SOURCE} }}")),
        program("twin", include_str!("twin.rs"), TWIN_DEPENDENCIES),
    ];

    let [(our_output, ours), (twin_output, twin)] =
        programs.each_ref().map(release_output_and_size);
    assert_eq!(our_output, twin_output, "the two programs must send the same response");
    let [ours, twin] = [ours, twin].map(|bytes| bytes as f64 / 1000.0);
    println!(
        "stripped release binary: ours {ours:.0} kB, twin {twin:.0} kB, {:+.0} kB",
        ours - twin
    );

    let [ours, twin] = medians(&programs, TURNS, clean_build_time);
    println!("clean debug build, median: ours {ours:.1} s, twin {twin:.1} s, {:.2}x", ours / twin);
}
