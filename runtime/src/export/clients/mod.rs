//! Modules for the people who call the API.
//!
//! Each is a fixed template, which reads responses as `Received` does, and the catalog's types and
//! tables in place of the template's marker.

mod python;
mod tables;
mod typescript;

use super::json::{embeddable, is_invisible};
use super::names::{Names, pascal_case};
use crate::catalog::{Catalog, DetailType, Entry};
use crate::json::Json;
use crate::markdown;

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
}

const NO_DETAILS: &str = "NoDetails";

impl Code {
    fn all(catalog: &Catalog) -> Vec<Self> {
        let mut names = Names::default();
        names.claim(NO_DETAILS);
        let code = |(text, entries): (&str, Vec<&'static Entry>)| {
            let details = merged_details(&entries);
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

    /// One line that cannot end a comment or a `<script>`, nor pass for a compiler's directive.
    fn comment(&self) -> String {
        let case = |entry: &&Entry| {
            let mark = if entry.deprecation().is_some() { " (deprecated)" } else { "" };
            format!("{}{mark}: {}", entry.status().as_str(), markdown::summary(entry))
        };
        let text = self.entries.iter().map(case).collect::<Vec<_>>().join(" ");
        let words: Vec<_> = text.split(is_invisible).flat_map(str::split_whitespace).collect();
        let pairs = [("*/", "*\\/"), ("</", "<\\/"), ("<!", "<\\!"), ("@", "\\@")];
        pairs.iter().fold(words.join(" "), |text, (plain, escaped)| text.replace(plain, escaped))
    }
}

fn merged_details(entries: &[&Entry]) -> Vec<Field> {
    let mut fields: Vec<(Field, usize)> = Vec::new();
    for entry in entries {
        for detail in entry.details() {
            let (key, json_type) = (detail.key(), detail.value_type());
            let always_sent = usize::from(detail.is_always_sent_with(entry));
            match fields.iter_mut().find(|(field, _)| field.key == key) {
                Some((field, count)) => {
                    *count += always_sent;
                    if field.json_type != json_type {
                        field.json_type = DetailType::Any;
                    }
                }
                None => fields.push((Field { key, json_type, is_required: false }, always_sent)),
            }
        }
    }
    let settle = |(field, count)| Field { is_required: count == entries.len(), ..field };
    fields.into_iter().map(settle).collect()
}

/// A string literal of TypeScript and of Python.
fn quoted(text: &str) -> String {
    embeddable(&Json::from(text).inline())
}
