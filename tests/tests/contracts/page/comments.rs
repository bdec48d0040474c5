//! What becomes of a doc comment's markup.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::page::Section;

use super::documented::{Documented, SHOWN};
use super::reading::Reading;

#[test]
fn markup_survives_and_what_only_looks_like_it_stays_text() {
    let page = Documented::CATALOG.page();
    for read in [Reading::of_markdown(&page.to_string()), Reading::of_file(&page.to_html())] {
        let text = read.text();
        for shown in SHOWN {
            assert!(text.contains(shown), "{shown} in {text}");
        }
        assert!(read.links.contains(&"https://example.com/status".to_owned()));
    }
}

#[test]
fn a_fence_keeps_its_language_and_loses_its_flags() {
    let page = Documented::CATALOG.markdown();
    assert!(page.contains("```rust\nlet total") && !page.contains("no_run"), "{page}");
}

#[test]
fn a_link_keeps_only_a_web_mail_or_relative_target() {
    let kept =
        ["http://a.example/", "HTTPS://a.example/", "mailto:a@a.example", "../b.md", "/c", "#d"];
    let lost = ["javascript:x", "java&#9;script:x", "data:,x", "file:///x", "//a.example", "tel:1"];
    let links: String = kept.iter().chain(&lost).map(|to| format!("[label]({to}) ")).collect();
    let page = Documented::CATALOG.page().intro(links);
    let intro = &Reading::of_markdown(&page.to_string()).lines[1];
    let kept = kept.map(|to| format!("‹a {to}›label‹/a› ")).concat();
    assert_eq!(*intro, kept + &["label"; 6].join(" "));
}

#[test]
fn nesting_of_any_depth_keeps_its_words_and_a_size_in_proportion() {
    for opener in ["> ", "- ", "*a ", "[", "!["] {
        let text = opener.repeat(5000) + "deep" + &" a*".repeat(5000);
        let page = Documented::CATALOG.page().section(Section::new("Deep", &text)).to_string();
        assert!(page.contains("deep") && page.len() < 20 * text.len(), "{opener}");
    }
}
