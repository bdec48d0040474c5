//! The settings of `page()`.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::page::Section;
use api_error_catalog_tests::samples::ordinary::Ordinary;

use super::reading::{Reading, between};

const GENERATED: [&str; 9] = [
    "the-error-body",
    "codes-at-a-glance",
    "codes-in-detail",
    "validation-issues",
    "when-to-retry",
    "other-failures",
    "deprecated-and-retired-codes",
    "codes-by-status",
    "handling-errors",
];

#[derive(Debug, ApiErrorCatalog)]
#[expect(dead_code)]
enum Shop {
    #[api_error(status = 404, tags(area = "Orders"))]
    NoOrder,
    #[api_error(status = 500)]
    Internal,
    #[api_error(status = 402, tags(area = "Billing"))]
    Declined,
    /// Too late.
    ///
    /// # Why
    #[api_error(status = 409, tags(area = "Orders"))]
    Shipped,
}

api_error_catalog_tests::same_from_source!("tests/contracts/main.rs", crate::page::settings::Shop);

fn headings(markdown: &str) -> Vec<String> {
    let mut lines = Reading::of_markdown(markdown).lines;
    lines.retain(|line| line.starts_with("‹h"));
    lines.iter().map(|line| line.replace("‹code›", "").replace("‹/code›", "")).collect()
}

#[test]
fn the_title_is_text_and_the_intro_is_markdown() {
    let page = Shop::CATALOG.page().title("<Shop> *errors*").intro("Any **markdown**.\n\n# More");
    let read = Reading::of_markdown(&page.to_string());
    assert_eq!(
        read.lines[..3],
        ["‹h1›<Shop> *errors*", "Any ‹strong›markdown‹/strong›.", "‹h2›More"]
    );
    assert!(page.to_html().contains("<title>&lt;Shop&gt; *errors*</title>"));
}

#[test]
fn an_empty_title_leaves_the_top_heading_to_the_site() {
    let page = Shop::CATALOG.page().title("");
    assert!(headings(&page.to_string())[0].starts_with("‹h2›"));
    assert!(page.to_html().contains("<title>Errors</title>"));
}

#[test]
fn codes_are_grouped_by_a_tag_and_those_without_it_come_last() {
    let page = Shop::CATALOG.page().group_by_tag("area").to_string();
    assert_eq!(
        headings(&page)[2..17].join(", "),
        "‹h2›Codes at a glance, ‹h3›Orders, ‹h3›Billing, ‹h3›Other, ‹h2›Codes by status, \
         ‹h2›Codes in detail, ‹h3›Orders, ‹h4›no_order (404), ‹h4›shipped (409), \
         ‹h5›Why, ‹h5›The response, ‹h3›Billing, ‹h4›declined (402), ‹h3›Other, ‹h4›internal (500)",
    );
    assert_eq!(Shop::CATALOG.page().group_by_tag("team").to_string(), Shop::CATALOG.markdown());
}

#[test]
fn added_sections_keep_their_order_and_their_headings_go_below_them() {
    let page = Shop::CATALOG
        .page()
        .section(Section::new("Common problems", "# Keys").append("See [help](#help)."))
        .section(Section::new("Help", "Ask."));
    let last = headings(&page.to_string()).split_off(13).join(", ");
    let expected = "‹h2›Common problems, ‹h3›Keys, ‹h2›Help, ‹h2›Other failures";
    assert_eq!(last, expected);
    assert_eq!(Reading::of(&page.to_html()).target("#help"), Some("‹h2›Help"));
}

#[test]
fn no_link_points_into_what_is_left_out() {
    let links = GENERATED.iter().chain(&["invalid", "bad_request", "order_locked"]);
    let links: String = links.map(|anchor| format!("[see](#{anchor}) ")).collect();
    // The last two sections are left out together, which halves the number of pages.
    for choice in (0..1 << 8).map(|choice| choice | choice >> 7 << 8) {
        let is_omitted = |position: usize| choice & 1 << position != 0;
        let mut page = Ordinary::CATALOG.page().intro(&links);
        for position in (0..GENERATED.len()).filter(|&position| is_omitted(position)) {
            page = page.omit(GENERATED[position]);
        }
        for read in [Reading::of_markdown(&page.to_string()), Reading::of(&page.to_html())] {
            assert_eq!((read.dead_links(), read.repeated_ids()), (vec![], vec![]), "{choice:b}");
            for (position, anchor) in GENERATED.iter().enumerate() {
                assert_eq!(read.target(&format!("#{anchor}")).is_none(), is_omitted(position));
            }
            assert_eq!(read.target("#invalid").is_none(), is_omitted(1) && is_omitted(2));
        }
    }
}

#[test]
fn a_section_of_your_own_on_handling_errors_replaces_the_generated_one() {
    let page = Shop::CATALOG.page().section(Section::new("Handling errors", "Use our SDK."));
    assert_eq!(Reading::of_markdown(&page.to_string()).section("handling-errors"), "Use our SDK.");
}

#[test]
#[should_panic = "the page has no section \"other-failure\" to omit; its anchors are the-error-body, "]
fn omitting_an_unknown_anchor_fails() {
    _ = Shop::CATALOG.page().omit("other-failure");
}

#[test]
fn the_html_file_lists_each_code_and_hides_only_the_filter() {
    let html = Shop::CATALOG.page().group_by_tag("area").to_html();
    let list = Reading::of(between(&html, "<div class=\"codes\"", "</nav>"));
    assert_eq!(list.links, ["#no_order", "#shipped", "#declined", "#internal"]);
    let body = between(&html, "<body", "<script");
    assert_eq!(body.matches(" hidden").count(), 1);
    assert!(body.contains("<div class=\"filter\" hidden>"));
}

#[test]
fn a_group_named_other_takes_the_codes_without_the_tag() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    #[expect(dead_code)]
    enum Mixed {
        #[api_error(tags(area = "Other"))]
        Odd,
        #[api_error(tags(area = "Orders"))]
        Late,
        Plain,
    }

    let page = Mixed::CATALOG.page().group_by_tag("area").omit("codes-at-a-glance").to_string();
    let expected = "‹h3›Orders, ‹h4›late (400), ‹h3›Other, ‹h4›odd (400), ‹h4›plain (400)";
    assert_eq!(headings(&page)[4..9].join(", "), expected);
}

#[test]
fn a_word_in_brackets_is_no_rust_item_outside_a_doc_comment() {
    let page = Shop::CATALOG.page().intro("[Beta] Set items[line_no] of an [`Order`].");
    let read = Reading::of_markdown(&page.to_string());
    assert_eq!(read.lines[1], "[Beta] Set items[line_no] of an ‹code›Order‹/code›.");
}

#[test]
fn no_text_refers_to_the_codes_sections_when_they_are_left_out() {
    let page = Ordinary::CATALOG.page();
    assert!(page.to_string().contains("code's section"));
    assert!(!page.omit("codes-in-detail").to_string().contains("code's section"));
}
