//! Scratch packages that tests and benchmarks build with Cargo, as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

/// How the manual names the source of the crates. A project gets this checkout's in its place.
pub const SOURCE: &str = "git = \"<the URL that you cloned>\"";

/// A package in a workspace of its own. Projects in one folder share a target directory.
pub struct Project {
    pub folder: PathBuf,
}

impl Project {
    /// An empty package, whose `Cargo.toml` ends with `sections`.
    pub fn new(parent: impl AsRef<Path>, name: &str, sections: &str) -> Self {
        let project = Self { folder: parent.as_ref().join(name) };
        _ = fs::remove_dir_all(&project.folder);
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n");
        project.write("Cargo.toml", &(package + sections));
        project.write("Cargo.lock", &fs::read_to_string(checkout().join("Cargo.lock")).unwrap());
        project
    }

    pub fn write(&self, file: &str, contents: &str) {
        let path = self.folder.join(file);
        let runtime = format!("path = '{}'", checkout().join("runtime").display());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents.replace(SOURCE, &runtime)).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.folder.join(file)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, file: &str, old: &str, new: &str) {
        let source = self.read(file);
        assert!(source.contains(old), "{file} has no {old}");
        self.write(file, &source.replace(old, new));
    }

    /// `arguments` are separated by spaces. Cargo builds a dependency from git or a registry without
    /// incremental compilation, and so does this.
    pub fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments.split(' ')).arg("--offline").current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", "../target").env("CARGO_INCREMENTAL", "0");
        cargo.env("CARGO_TERM_COLOR", "never");
        cargo.env_remove("API_ERROR_CATALOG_UPDATE").env_remove("API_ERROR_CATALOG_ALLOW_BREAKING");
        cargo
    }

    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> Printed {
        succeeds(&mut self.cargo(arguments))
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str) -> Printed {
        let (has_succeeded, printed) = run(&mut self.cargo(arguments));
        assert!(!has_succeeded, "{}\n{}", printed.stdout, printed.stderr);
        printed
    }

    pub fn time(&self, arguments: &str) -> Duration {
        let start = Instant::now();
        self.succeeds(arguments);
        start.elapsed()
    }
}

pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command, which must succeed without a warning.
#[track_caller]
pub fn succeeds(command: &mut Command) -> Printed {
    let (has_succeeded, printed) = run(command);
    let Printed { stdout, stderr } = &printed;
    assert!(has_succeeded && !stderr.contains("warning"), "{stdout}\n{stderr}");
    printed
}

fn run(command: &mut Command) -> (bool, Printed) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (status.success(), Printed { stdout, stderr })
}

/// The median seconds of each contender. Their turns alternate, so that a busy moment does not
/// fall on one of them.
pub fn medians<C, const N: usize>(
    contenders: &[C; N],
    turns: usize,
    mut time: impl FnMut(&C) -> Duration,
) -> [f64; N] {
    let turns = Vec::from_iter((0..turns).map(|_| contenders.each_ref().map(&mut time)));
    std::array::from_fn(|position| {
        let mut times = Vec::from_iter(turns.iter().map(|turn| turn[position]));
        times.sort();
        times[times.len() / 2].as_secs_f64()
    })
}

/// The block of code in a page of the manual whose first line is a comment with this file's name.
pub fn file_in_manual(page: &'static str, name: &str) -> &'static str {
    let is_named = |block: &&str| {
        let first_line = block.lines().nth(1).and_then(|line| line.split_once(' '));
        first_line.is_some_and(|(_, comment)| comment == name)
    };
    let block = page.split("```").find(is_named).unwrap_or_else(|| panic!("no {name}"));
    block.split_once('\n').unwrap().1
}

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}
