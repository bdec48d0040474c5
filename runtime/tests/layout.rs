//! The runtime's folders are layers: each imports only from those before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 7] = ["text", "model", "render", "describe", "decode", "generate", "adapters"];

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn rust_files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() {
        entries(&path).flat_map(rust_files).collect()
    } else {
        path.extension()
            .is_some_and(|extension| extension == "rs")
            .then_some(path)
            .into_iter()
            .collect()
    }
}

/// The first name of each path from the crate's root, in a module `depth` levels below that root.
///
/// Comments may link anywhere, and a `$crate` path is resolved in the user's crate, so neither
/// counts. Nor does an exported macro, which Rust puts at the root wherever it is written.
fn imported_from_root(source: &str, depth: usize) -> Vec<String> {
    let mut names = Vec::new();
    let mut is_in_inline_module = false;
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        let opens_module = line.ends_with('{') && line.split(' ').take(2).any(|word| word == "mod");
        is_in_inline_module = opens_module || is_in_inline_module && line != "}";
        let up_to_root = "super::".repeat(depth + usize::from(is_in_inline_module));
        for root in ["crate::", &up_to_root] {
            for (start, _) in line.match_indices(root) {
                let rest = line[start + root.len()..].trim_start_matches('{');
                let name: String =
                    rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
                let is_hidden_macro = name.starts_with("__") && name != "__private";
                let is_macro = is_hidden_macro || rest[name.len()..].starts_with('!');
                if !line[..start].ends_with('$') && !is_macro && !name.is_empty() {
                    names.push(name);
                }
            }
        }
    }
    names
}

#[test]
fn every_module_is_in_a_layer() {
    let names =
        entries(&sources()).map(|path| path.file_name().unwrap().to_str().unwrap().to_owned());
    let mut others: Vec<_> = names.filter(|name| !LAYERS.contains(&name.as_str())).collect();
    others.sort();
    assert_eq!(others, ["lib.rs", "private.rs"]);
}

#[test]
fn a_layer_imports_only_from_those_before_it() {
    let mut wrong = Vec::new();
    for (position, layer) in LAYERS.iter().enumerate() {
        for file in rust_files(sources().join(layer)) {
            let relative = file.strip_prefix(sources()).unwrap();
            let depth = relative.components().count() - usize::from(file.ends_with("mod.rs"));
            for name in imported_from_root(&fs::read_to_string(&file).unwrap(), depth) {
                if !LAYERS[..=position].contains(&name.as_str()) {
                    wrong.push(format!("{} uses crate::{name}", relative.display()));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "name items by their layer, and only an earlier one: {wrong:#?}");
}

#[test]
fn the_search_finds_each_way_to_reach_the_root() {
    let source = "use crate::decode::Received;\n\
                  use crate::{Catalog};\n\
                  let page = super::super::generate::page();\n\
                  /// [`Page`](crate::page::Page)\n\
                  impl $crate::export::Subset for Set {}\n\
                  crate::envelope! {}";
    assert_eq!(imported_from_root(source, 2), ["decode", "Catalog", "generate"]);
}
