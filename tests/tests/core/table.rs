//! The markdown table, read back through a markdown parser.

use api_error_catalog::ApiErrorCatalog;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// The text of each cell. Any markup other than code and emphasis fails the test.
fn cells(markdown: &str) -> Vec<Vec<String>> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH) {
        match event {
            Event::Start(Tag::TableHead | Tag::TableRow) => rows.push(Vec::new()),
            Event::Start(Tag::TableCell) => rows.last_mut().unwrap().push(String::new()),
            Event::Text(text) | Event::Code(text) => {
                rows.last_mut().unwrap().last_mut().unwrap().push_str(&text);
            }
            Event::InlineHtml(html) if ["<code>", "</code>"].contains(&&*html) => {}
            Event::Start(Tag::Table(_) | Tag::Strong) | Event::End(TagEnd::Strong) => {}
            Event::End(
                TagEnd::Table | TagEnd::TableHead | TagEnd::TableRow | TagEnd::TableCell,
            ) => {}
            other => panic!("unexpected {other:?} in\n{markdown}"),
        }
    }
    rows
}

#[test]
fn hostile_text_leaves_each_row_whole() {
    #[derive(Debug, ApiErrorCatalog)]
    #[allow(dead_code)]
    enum E {
        /// Either a | b, or `c | d`, or \| e.
        #[api_error(status = 400, code = "a|b", retry_note = "x | y\r\nz")]
        Pipes,
        /// ``A ` pair``, and one ` tick.
        #[api_error(status = 400, code = "`tick``")]
        Ticks,
        /// <script>alert(1)</script> &amp; <!-- *a* _b_ ~~c~~ ![d](e)
        #[api_error(status = 400, code = "<script>", retry_note = "<img src=x>")]
        Html,
        /// The first line,
        /// and the second.
        ///
        /// # A heading
        ///
        /// - a list
        #[api_error(status = 400, code = "back\\|slash\\")]
        Paragraphs,
        #[api_error(status = 404, message = "No <{0}>\nhere.")]
        Undocumented(u8),
    }

    let rows = cells(&E::CATALOG.markdown_table());
    let html = "<script>alert(1)</script> &amp; <!-- *a* _b_ ~~c~~ ![d](e)";
    assert_eq!(
        rows,
        [
            ["Code", "HTTP", "Retry", "Meaning"],
            ["a|b", "400", "x | y z", "Either a | b, or c | d, or | e."],
            ["`tick``", "400", "No", "A ` pair, and one ` tick."],
            ["<script>", "400", "<img src=x>", html],
            ["back\\|slash\\", "400", "No", "The first line, and the second. A heading • a list"],
            ["undocumented", "404", "No", "No <{0}> here."],
        ],
    );
}

#[test]
fn a_deprecated_variant_is_marked() {
    #[derive(Debug, ApiErrorCatalog)]
    #[allow(dead_code)]
    enum E {
        /// The old way.
        #[deprecated(note = "expect `new`")]
        #[api_error(status = 400)]
        Old,
    }
    let table = E::CATALOG.markdown_table();
    assert!(table.contains("Deprecated") && table.contains("The old way."), "{table}");
}
