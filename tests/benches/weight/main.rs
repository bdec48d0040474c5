//! What a program pays for declaring one error and rendering it, beside its hand-written twin: the
//! time of a clean debug build, and the size of the stripped release binary.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

const TURNS: usize = 3;

const TWIN_DEPENDENCIES: &str = "http = '1'\nserde = { version = '1', features = ['derive'] }\nserde_json = '1'\nthiserror = '2'";

/// A package in a workspace of its own.
struct Program {
    folder: PathBuf,
}

impl Program {
    fn new(name: &str, source: &str, dependencies: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("weight").join(name);
        let manifest = format!(
            "[workspace]\n[package]\nname = 'program'\nedition = '2024'\n\
             [profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n",
        );
        fs::create_dir_all(folder.join("src")).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/main.rs"), source).unwrap();
        fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { folder }
    }

    /// Cargo builds a dependency from git or a registry without incremental compilation.
    fn cargo(&self, arguments: &[&str]) -> Vec<u8> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).args(["--quiet", "--offline", "--target-dir", "target"]);
        let output =
            cargo.current_dir(&self.folder).env("CARGO_INCREMENTAL", "0").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// With one job, the time that passes is the CPU time.
    fn clean_build_time(&self) -> Duration {
        self.cargo(&["clean", "--profile", "dev"]);
        let start = Instant::now();
        self.cargo(&["build", "--jobs", "1"]);
        start.elapsed()
    }

    fn release_output_and_size(&self) -> (Vec<u8>, u64) {
        let output = self.cargo(&["run", "--release"]);
        let binary = format!("target/release/program{}", env::consts::EXE_SUFFIX);
        (output, fs::metadata(self.folder.join(binary)).unwrap().len())
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn main() {
    let runtime =
        format!("api-error-catalog = {{ path = '{}' }}", repository().join("runtime").display());
    let programs = [
        Program::new("ours", include_str!("ours.rs"), &runtime),
        Program::new("twin", include_str!("twin.rs"), TWIN_DEPENDENCIES),
    ];

    let [(our_output, ours), (twin_output, twin)] =
        programs.each_ref().map(Program::release_output_and_size);
    assert_eq!(our_output, twin_output, "the two programs must send the same response");
    let [ours, twin] = [ours, twin].map(|bytes| bytes as f64 / 1000.0);
    println!(
        "stripped release binary: ours {ours:.0} kB, twin {twin:.0} kB, {:+.0} kB",
        ours - twin
    );

    // Turns alternate, so that a busy moment does not fall on one program.
    let turns = [(); TURNS].map(|()| programs.each_ref().map(Program::clean_build_time));
    let [ours, twin] = [0, 1].map(|program| {
        let mut times = turns.map(|turn| turn[program]);
        times.sort();
        times[TURNS / 2].as_secs_f64()
    });
    println!("clean debug build, median: ours {ours:.1} s, twin {twin:.1} s, {:.2}x", ours / twin);
}
