//! Runs `cases/<topic>/`: a `fail_*.rs` must give the errors in its `.stderr`, and a `pass_*.rs`
//! must compile and run. `UI_TOPIC=status` runs one folder.

use std::path::Path;
use std::{env, fs};

fn cases(kind: &str) -> String {
    let topic = env::var("UI_TOPIC").ok();
    // trybuild passes if its pattern matches nothing.
    assert!(topic.iter().all(|it| Path::new("cases").join(it).is_dir()), "no such UI_TOPIC");
    format!("cases/{}/{kind}_*.rs", topic.as_deref().unwrap_or("*"))
}

/// Without passing cases beside them, trybuild runs `cargo check`, as an editor would.
#[test]
fn mistakes_fail_under_cargo_check() {
    // `from_source!` reads relative to the package, which trybuild generates in this folder.
    let package = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .with_file_name("tests")
        .join(concat!("trybuild/", env!("CARGO_PKG_NAME")));
    fs::create_dir_all(package.join("sources")).unwrap();
    fs::copy("sources/lib.rs", package.join("sources/lib.rs")).unwrap();
    trybuild::TestCases::new().compile_fail(cases("fail"));
}

#[test]
fn valid_enums_compile_and_give_the_right_result() {
    trybuild::TestCases::new().pass(cases("pass"));
}

#[test]
fn one_mistake_is_one_error_and_no_warning() {
    let topics = fs::read_dir("cases").unwrap();
    let files = topics.flat_map(|topic| fs::read_dir(topic.unwrap().path()).unwrap());
    let outputs: Vec<_> = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "stderr"))
        .collect();
    assert!(!outputs.is_empty());
    for path in outputs {
        let source = fs::read_to_string(path.with_extension("rs")).unwrap();
        let mistakes = source.matches("// mistake").count().max(1);
        let output = fs::read_to_string(&path).unwrap();
        let count = |level| output.lines().filter(|line| line.starts_with(level)).count();
        assert_eq!((count("error"), count("warning")), (mistakes, 0), "{}", path.display());
    }
}
