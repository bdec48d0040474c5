//! Identifiers made of codes, which may hold any character.

use std::collections::{HashMap, HashSet};

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    last_suffix: HashMap<String, usize>,
}

impl Names {
    /// `wanted`, or that with a number if it is taken.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(wanted.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        name
    }
}

/// `OrderNotFound` for `order.not_found`: ASCII letters and digits, with a letter first.
pub(super) fn pascal_case(code: &str) -> String {
    let mut name = String::new();
    for word in code.split(|character: char| !character.is_ascii_alphanumeric()) {
        let (first, rest) = word.split_at(word.len().min(1));
        let is_mixed_case = word.contains(|character: char| character.is_ascii_lowercase());
        name += &first.to_ascii_uppercase();
        name += &if is_mixed_case { rest.to_owned() } else { rest.to_ascii_lowercase() };
    }
    if !name.starts_with(|character: char| character.is_ascii_alphabetic()) {
        name.insert_str(0, "Code");
    }
    name
}
