//! The reference page: its outline, and what its sections write with.

use std::collections::HashSet;

use super::{blocks, text};
use crate::catalog::{Catalog, Entry};
use crate::envelope::parts::Part;
use crate::example::Example;
use crate::percent;

impl Catalog {
    /// The API's "Errors" chapter, in GitHub's markdown: the envelope, the table of codes, a
    /// section with an example for each code, and how to retry.
    ///
    /// Each code has an anchor, so a `docs_url` that ends in `#{code}` lands on its section.
    /// The feature `export` has helpers that keep a committed copy current.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     /// No such order.
    ///     #[api_error(status = 404)]
    ///     NotFound,
    /// }
    ///
    /// let page = ApiError::CATALOG.markdown();
    /// assert!(page.contains("| [`not_found`](#not_found) | 404 | No | No such order. |"));
    /// ```
    pub fn markdown(&self) -> String {
        let mut page = Page::new(self);
        let title = page.title(Section::Top);
        page.block(&format!("# {title}"));
        page.block(
            "[//]: # (Generated from the error catalog. Change the catalog, not this file.)",
        );
        page.block(
            "A request that fails is answered with a status from 400 to 599 and a JSON body. \
             Branch on the error's code: codes are stable, while wording may change. New codes, \
             and new members of the body, may appear at any time.",
        );
        page.body();
        page.table_of_codes();
        page.sections_of_codes();
        page.validation();
        page.retrying();
        page.other_statuses();
        page.old_codes();
        page.out
    }
}

#[derive(Clone, Copy)]
pub(super) enum Section {
    Top,
    Body,
    Table,
    Codes,
    Validation,
    Retrying,
    OtherStatuses,
    OldCodes,
}

pub(super) struct Page<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) entries: Vec<&'static Entry>,
    pub(super) parts: Vec<Part>,
    /// The codes that are in use or retired, in lower case, as some hosts compare anchors.
    reserved: HashSet<String>,
    anchored: HashSet<&'static str>,
    out: String,
}

impl<'a> Page<'a> {
    fn new(catalog: &'a Catalog) -> Self {
        let entries: Vec<_> = catalog.entries().collect();
        let codes = entries.iter().map(|entry| entry.code()).chain(catalog.retired());
        Self {
            catalog,
            reserved: codes.map(str::to_lowercase).collect(),
            entries,
            parts: catalog.envelope().parts(),
            anchored: HashSet::new(),
            out: String::new(),
        }
    }

    pub(super) fn block(&mut self, block: &str) {
        if !block.is_empty() {
            let gap = if self.out.is_empty() { "" } else { "\n" };
            self.out.extend([gap, block.trim_end(), "\n"]);
        }
    }

    /// Writes a table, unless it has no rows.
    pub(super) fn table<const N: usize>(&mut self, header: [&str; N], rows: &[[String; N]]) {
        if !rows.is_empty() {
            self.block(&format!("| {} |\n{}|", header.join(" | "), "|---".repeat(N)));
            for row in rows {
                self.out.extend(["| ", &row.join(" | "), " |\n"]);
            }
        }
    }

    pub(super) fn example(&mut self, example: &Example) {
        self.block(&blocks::fenced("json", &example.body(self.catalog).pretty()));
    }

    pub(super) fn heading(&mut self, section: Section) {
        let title = self.title(section);
        self.block(&format!("## <a id=\"{}\"></a>{title}", slug(&title)));
    }

    pub(super) fn link(&self, label: &str, section: Section) -> String {
        format!("[{label}](#{})", slug(&self.title(section)))
    }

    /// Renderers make an anchor of each heading, which must not be taken for a code's.
    fn title(&self, section: Section) -> String {
        let mut title = String::from(match section {
            Section::Top => "Errors",
            Section::Body => "The error body",
            Section::Table => "Codes at a glance",
            Section::Codes => "Codes in detail",
            Section::Validation => "Validation issues",
            Section::Retrying => "When to retry",
            Section::OtherStatuses => "Other failures",
            Section::OldCodes => "Deprecated and retired codes",
        });
        while self.reserved.contains(&slug(&title)) {
            title += " (reference)";
        }
        title
    }

    /// The target of the code's links, or nothing if the page has it already.
    pub(super) fn anchor(&mut self, code: &'static str) -> String {
        if !self.anchored.insert(code) {
            return String::new();
        }
        // A browser looks for a fragment as it is before it decodes it, so an id `%C3%A9` would
        // catch the links to `é`.
        let id = if code.contains('%') { percent::code(code) } else { code.into() };
        let mut anchor = String::from("<a id=\"");
        for character in id.chars() {
            if character.is_ascii_punctuation() && !"_-.:%".contains(character) {
                anchor += &format!("&#{};", u32::from(character));
            } else {
                anchor.push(character);
            }
        }
        anchor + "\"></a>"
    }
}

/// A link to the code's section, for a table's cell.
pub(super) fn code_link(code: &str) -> String {
    format!("[{}](#{})", text::code_in_cell(code), percent::code(code))
}

fn slug(title: &str) -> String {
    title.to_lowercase().replace(['(', ')'], "").replace(' ', "-")
}
