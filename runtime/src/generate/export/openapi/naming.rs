//! The names of components, which generators make into the names of types.
//!
//! No name depends on the order of declaration, so that moving a variant renames nothing.

use std::collections::{HashMap, HashSet};
use std::ptr;

use crate::generate::export::names::pascal_case;
use crate::model::catalog::{Catalog, Entry};

/// Latin letters with accents, by the letters that they are written as without.
const ACCENTED: [(&str, &str); 14] = [
    ("a", "àáâãäåāăą"),
    ("c", "çćč"),
    ("d", "ďđð"),
    ("e", "èéêëēėęě"),
    ("i", "ìíîïīı"),
    ("l", "łľ"),
    ("n", "ñńň"),
    ("o", "òóôõöøōő"),
    ("r", "ř"),
    ("s", "śşšș"),
    ("ss", "ß"),
    ("u", "ùúûüūůű"),
    ("y", "ýÿ"),
    ("z", "źżž"),
];

/// Hands out names that differ also after a generator has changed their case.
#[derive(Default)]
pub(super) struct Registry {
    taken: HashSet<String>,
    last_number: HashMap<String, usize>,
}

impl Registry {
    /// The first of `wishes` that is free, or else the last with a number.
    pub(super) fn claim(&mut self, wishes: &[String]) -> String {
        if let Some(name) = wishes.iter().find(|name| self.take(name)) {
            return name.clone();
        }
        let last = wishes.last().cloned().unwrap_or_default();
        loop {
            let number = self.last_number.entry(last.clone()).or_insert(1);
            *number += 1;
            let name = format!("{last}_{number}");
            if self.take(&name) {
                return name;
            }
        }
    }

    /// Picks a name from each list. Every first choice is granted before any second choice, so that
    /// a second choice never takes another's first.
    fn claim_all<const N: usize>(&mut self, wishes: &[[String; N]]) -> Vec<String> {
        let granted: Vec<_> = wishes.iter().map(|own| self.take(&own[0])).collect();
        let name = |(own, is_granted): (&[String; N], bool)| {
            if is_granted { own[0].clone() } else { self.claim(own) }
        };
        wishes.iter().zip(granted).map(name).collect()
    }

    fn take(&mut self, name: &str) -> bool {
        self.taken.insert(words(name))
    }

    /// Names every entry of the catalog, so that each subset of it has the same names.
    pub(super) fn name_codes(&mut self, catalog: &Catalog) -> CodeNames {
        let mut entries: Vec<_> = catalog.entries().collect();
        // `internal_error` goes before `internal`, and `a_b` before `a.b`.
        entries.sort_by_cached_key(|entry| {
            let (code, is_plain) =
                (entry.code(), |it: &u8| it.is_ascii_alphanumeric() || *it == b'_');
            let oddities = code.bytes().filter(|byte| !is_plain(byte)).count();
            (!pascal_case(code).ends_with("Error"), oddities, code, entry.status(), entry.variant())
        });
        let wishes: Vec<_> = entries.iter().map(|entry| wishes_of_code(entry)).collect();
        CodeNames(entries.into_iter().map(ptr::from_ref).zip(self.claim_all(&wishes)).collect())
    }

    /// A component's name for each of schemars' names.
    pub(super) fn name_types<'a>(
        &mut self,
        names: impl Iterator<Item = &'a String>,
    ) -> HashMap<String, String> {
        let mut names: Vec<_> = names.map(|name| (name.clone(), legal(name))).collect();
        names.sort_by_key(|(name, legal)| name != legal);
        let wishes = names.iter().map(|(_, legal)| [legal.clone(), format!("{legal}Detail")]);
        let granted = self.claim_all(&wishes.collect::<Vec<_>>());
        names.into_iter().map(|(name, _)| name).zip(granted).collect()
    }
}

pub(super) struct CodeNames(HashMap<*const Entry, String>);

impl CodeNames {
    pub(super) fn of(&self, entry: &'static Entry) -> &str {
        &self.0[&ptr::from_ref(entry.original())]
    }
}

/// The names to try, best first. They come from the code, so that renaming a variant renames no
/// type in a generated client.
fn wishes_of_code(entry: &Entry) -> [String; 3] {
    let name = pascal_case(entry.code());
    let suffix = if name.ends_with("Error") && name != "Error" { "" } else { "Error" };
    let with_status = format!("{name}{suffix}{}", entry.status().as_str());
    let first = if entry.has_shared_code() { with_status.clone() } else { name + suffix };
    let with_variant = format!("{with_status}{}", word(entry.variant()));
    [first, with_status, with_variant]
}

/// A name that OpenAPI allows stays as it is, since users' documents refer to it.
fn legal(name: &str) -> String {
    let is_legal = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
    if !name.is_empty() && name.bytes().all(is_legal) {
        return name.to_owned();
    }
    let name = word(name);
    let starts_well = name.starts_with(|first: char| first.is_ascii_alphabetic());
    if starts_well { name } else { format!("Type{name}") }
}

/// Any text as a part of a name: `RetryInfo` for `retry_info`, `Grosse` for `größe`.
pub(super) fn word(text: &str) -> String {
    let mut plain = String::from("x ");
    for character in text.chars() {
        let lower = character.to_lowercase().next().unwrap_or(character);
        match ACCENTED.iter().find(|(_, accented)| accented.contains(lower)) {
            Some((letters, _)) if lower == character => plain += letters,
            Some((letters, _)) => plain += &letters.to_ascii_uppercase(),
            None => plain.push(character),
        }
    }
    // The first word keeps `pascal_case` from putting one of its own before a digit.
    pascal_case(&plain).split_off(1)
}

/// `http_error_400` for `HTTPError400`, `HttpError_400` and `http-error400`.
fn words(name: &str) -> String {
    let (bytes, mut words) = (name.as_bytes(), String::new());
    for (at, &byte) in bytes.iter().enumerate().filter(|(_, it)| it.is_ascii_alphanumeric()) {
        let before = at.checked_sub(1).map_or(b'_', |at| bytes[at]);
        let ends_capitals = bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        let continues = match byte {
            b'0'..=b'9' => before.is_ascii_digit() || words.ends_with(|it: char| it.is_numeric()),
            b'A'..=b'Z' => before.is_ascii_uppercase() && !ends_capitals,
            _ => before.is_ascii_alphabetic(),
        };
        words.extend((!continues && !words.is_empty()).then_some('_'));
        words.push(char::from(byte.to_ascii_lowercase()));
    }
    words
}
