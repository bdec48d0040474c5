//! Modules for the people who call the API.
//!
//! Each is a fixed template, which reads responses as `Received` does, and the catalog's types and
//! tables in place of the template's marker.

mod comments;
mod layout;
mod lowering;
mod python;
mod shapes;
mod tables;
mod types;
mod typescript;

use std::collections::HashSet;

use super::names::{Names, pascal_case};
use super::shape::may_be_none;
use crate::describe::{EntryAnalysis, Presence};
use crate::model::catalog::{Catalog, Detail, DetailType, Entry};
use crate::text::json::Json;
use crate::text::json::{embeddable, is_invisible};

/// One code, as a client's types see it.
struct Code {
    /// The code as a literal, which is the same in both languages.
    literal: String,
    entries: Vec<&'static Entry>,
    /// Of a shared code, what holds for all of its entries.
    details: Vec<Field>,
    details_type: String,
}

struct Field {
    key: &'static str,
    json_type: DetailType,
    is_required: bool,
    /// The detail of each entry that has this key.
    sources: Vec<&'static Detail>,
}

const NO_DETAILS: &str = "NoDetails";

impl Code {
    fn all(catalog: &Catalog) -> Vec<Self> {
        let mut names = Names::default();
        names.claim(NO_DETAILS);
        let code = |(text, entries): (&str, Vec<&'static Entry>)| {
            let details = merged_details(catalog, &entries);
            let details_type = match details[..] {
                [] => NO_DETAILS.to_owned(),
                _ => names.claim(&(pascal_case(text) + "Details")),
            };
            let literal =
                if entries[0].has_numeric_code() { text.to_owned() } else { quoted(text) };
            Self { literal, entries, details, details_type }
        };
        catalog.entries_by_code().into_iter().map(code).collect()
    }

    fn text(&self) -> &'static str {
        self.entries[0].code()
    }

    fn has_user_message(&self) -> bool {
        self.entries.iter().any(|entry| entry.user_message().is_some())
    }
}

fn merged_details(catalog: &Catalog, entries: &[&'static Entry]) -> Vec<Field> {
    let mut fields: Vec<Field> = Vec::new();
    for detail in entries.iter().flat_map(|entry| entry.details()) {
        let (key, json_type) = (detail.key(), detail.value_type());
        if let Some(field) = fields.iter_mut().find(|field| field.key == key) {
            field.sources.push(detail);
            if field.json_type != json_type {
                field.json_type = DetailType::Any;
            }
            continue;
        }
        let is_required = entries.iter().all(|&entry| {
            let analysis = EntryAnalysis::new(catalog, entry);
            analysis
                .detail(key)
                .is_some_and(|it| analysis.sends(it) == Presence::Always && !may_be_none(it))
        });
        fields.push(Field { key, json_type, is_required, sources: vec![detail] });
    }
    fields
}

/// Two types may have one name in a language, which has fewer.
fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.filter(|name| seen.insert(name.clone())).collect()
}

/// A string literal of TypeScript and of Python.
fn quoted(text: &str) -> String {
    let escape = |character| match is_unseen(character) {
        true => format!("\\u{:04x}", u32::from(character)),
        false => character.to_string(),
    };
    embeddable(&Json::from(text).inline()).chars().map(escape).collect()
}

/// Whether a linter takes the character for a trap, as a reader of the source cannot see it.
fn is_unseen(character: char) -> bool {
    is_invisible(character)
        || matches!(character, '\u{61c}' | '\u{180e}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
}
