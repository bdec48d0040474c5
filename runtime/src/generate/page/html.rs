//! The page as one HTML file.

use std::collections::{HashMap, HashSet};

use super::anchors;
use super::draft::{Draft, Listed};
use super::settings::Page;
use crate::text::markdown::html::{push_blocks, push_element, push_start, push_text};
use crate::text::markdown::slug;
use crate::text::markdown::tree::{Block, Line};
use crate::text::percent;

const STYLE: &str = include_str!("page.css");
const FILTER: &str = include_str!("filter.js");

impl Page<'_> {
    /// The page as one HTML file that makes no other request, to be served at the `docs_url`.
    ///
    /// It has a list of codes to jump to, light and dark colours, and a layout for a phone. An
    /// inline script adds a filter box, and everything else works without it.
    ///
    /// ```
    /// # use api_error_catalog::ApiErrorCatalog;
    /// # #[derive(Debug, ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 404)] NotFound }
    /// let html = ApiError::CATALOG.page().title("Shop errors").to_html();
    /// assert!(html.contains("<title>Shop errors</title>") && html.contains(r#"id="not_found""#));
    /// ```
    pub fn to_html(&self) -> String {
        let mut page = self.clone();
        if Line::from(page.title.as_str()).trimmed().is_empty() {
            page.title = self.catalog.page().title;
        }
        let Draft { mut blocks, listed, .. } = Draft::of(&page);
        give_headings_ids(&mut blocks);

        let mut out = String::from(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
        );
        push_element(&mut out, "title", "", None, &page.title.as_str().into());
        out.extend(["\n<style>\n", STYLE, "</style>\n</head>\n<body>\n<header>\n"]);
        push_blocks(&mut out, &blocks[..1]);
        out.push_str("</header>\n");
        push_nav(&mut out, &blocks, &listed);
        out.push_str("<main>\n");
        let mut written = 1;
        for Listed { blocks: own, .. } in listed.iter().filter(|code| !code.blocks.is_empty()) {
            push_blocks(&mut out, &blocks[written..own.start]);
            out.push_str("<section>\n");
            push_blocks(&mut out, &blocks[own.clone()]);
            out.push_str("</section>\n");
            written = own.end;
        }
        push_blocks(&mut out, &blocks[written..]);
        out.extend(["</main>\n<script>\n", FILTER, "</script>\n</body>\n</html>\n"]);
        out
    }
}

/// As sites do, so that a link to a heading works here too.
fn give_headings_ids(blocks: &mut [Block]) {
    let mut taken: HashSet<_> = anchors::written(blocks).into_iter().map(str::to_owned).collect();
    taken.insert(String::new());
    let mut repeats = HashMap::new();
    for block in blocks {
        if let Block::Heading(heading) = block
            && heading.anchor.is_none()
        {
            let slug = slug::common(&heading.text.words());
            let (mut id, repeats) = (slug.clone(), repeats.entry(slug.clone()).or_insert(0_usize));
            while !taken.insert(id.clone()) {
                *repeats += 1;
                id = format!("{slug}-{repeats}");
            }
            heading.anchor = Some(id);
        }
    }
}

fn push_nav(out: &mut String, blocks: &[Block], listed: &[Listed]) {
    let href = |id: &str| format!("#{}", percent::code(id));
    out.push_str("<nav aria-label=\"Contents\">\n<ul class=\"sections\">\n");
    for block in blocks {
        if let Block::Heading(heading) = block
            && heading.level == 2
        {
            out.push_str("<li>");
            push_element(
                out,
                "a",
                "href",
                heading.anchor.as_deref().map(href).as_deref(),
                &heading.text,
            );
            out.push_str("</li>\n");
        }
    }
    out.push_str("</ul>\n");
    if !listed.is_empty() {
        out.push_str(
            "<div class=\"filter\" hidden><input type=\"search\" placeholder=\"Filter codes\" \
             aria-label=\"Filter codes\" autocomplete=\"off\"><output></output></div>\n",
        );
    }
    out.push_str("<div class=\"codes\">\n");
    for codes in listed.chunk_by(|a, b| a.group == b.group) {
        out.push_str("<div>");
        if let Some(group) = codes[0].group {
            push_element(out, "p", "", None, &group.into());
        }
        out.push_str("<ul>\n");
        for Listed { code, statuses, .. } in codes {
            out.push_str("<li>");
            push_start(out, "a", "href", Some(&href(code)));
            push_element(out, "code", "", None, &(*code).into());
            out.push_str(" <span>");
            push_text(out, statuses);
            out.push_str("</span></a></li>\n");
        }
        out.push_str("</ul></div>\n");
    }
    out.push_str("</div>\n</nav>\n");
}
