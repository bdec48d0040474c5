//! The reference page, read back through a markdown parser.

use api_error_catalog::{ApiErrorCatalog, Catalog};
use api_error_catalog_tests::samples::ordinary::Ordinary;
use api_error_catalog_tests::samples::{apis, suites};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

fn events(page: &str) -> Vec<Event<'_>> {
    Parser::new_ext(page, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH).collect()
}

fn catalogs() -> Vec<&'static Catalog> {
    let apis = apis().into_iter().map(|(_, catalog)| catalog);
    apis.chain(suites().iter().map(|suite| suite.catalog)).collect()
}

/// Each id, with the text from there to the end of its heading or cell. A heading has the id that
/// hosts make of its text, too.
fn anchors(page: &str) -> Vec<(String, String)> {
    let (mut anchors, mut id, mut text) = (Vec::new(), None, String::new());
    for event in events(page) {
        match event {
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::InlineHtml(html) if html.starts_with("<a ") => {
                let quoted = html.strip_prefix("<a id=\"").unwrap().strip_suffix("\">").unwrap();
                let unescape = |piece: &str| {
                    let (number, rest) = piece.split_once(';').unwrap();
                    format!("{}{rest}", char::from(number.parse::<u8>().unwrap()))
                };
                let mut pieces = quoted.split("&#");
                let start = pieces.next().unwrap().to_owned();
                id = Some(start + &String::from_iter(pieces.map(unescape)));
                text.clear();
            }
            Event::Code(code) if id.is_some() => {
                anchors.push((id.take().unwrap(), code.to_string()))
            }
            Event::InlineHtml(html) if &*html == "</code>" && id.is_some() => {
                anchors.push((id.take().unwrap(), text.clone()));
            }
            Event::Text(more) => text += &more,
            Event::End(TagEnd::Heading(_)) => {
                let slug = text.to_lowercase().replace(['(', ')'], "").replace(' ', "-");
                anchors.push((id.take().unwrap_or(slug), text.clone()));
            }
            _ => {}
        }
    }
    anchors
}

/// Where a browser goes: to the fragment as it is, or else to it decoded (HTML, 7.4.6.4).
fn target<'a>(anchors: &'a [(String, String)], url: &str) -> &'a str {
    let (_, fragment) = url.split_once('#').unwrap();
    let mut pieces = fragment.split('%');
    let mut decoded = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        decoded.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        decoded.extend(piece[2..].bytes());
    }
    let find = |wanted: &[u8]| anchors.iter().find(|(id, _)| id.as_bytes() == wanted);
    &find(fragment.as_bytes()).or_else(|| find(&decoded)).unwrap_or_else(|| panic!("{url}")).1
}

#[test]
fn each_apis_page() {
    for (name, catalog) in apis() {
        insta::assert_snapshot!(name, catalog.markdown());
    }
}

#[test]
fn a_page_with_every_kind_of_variant() {
    insta::assert_snapshot!(Ordinary::CATALOG.markdown());
}

#[test]
fn a_docs_url_lands_on_its_code_whatever_the_code_holds() {
    for suite in suites() {
        let anchors = anchors(&suite.catalog.markdown());
        let bare = suite.catalog.fallback_for(http::StatusCode::METHOD_NOT_ALLOWED);
        for entry in suite.catalog.entries().chain([bare.unwrap()]) {
            assert_eq!(target(&anchors, &suite.catalog.docs_url(entry).unwrap()), entry.code());
        }
        assert_eq!(target(&anchors, "#%3Cb%3Eold%3C%2Fb%3E"), "<b>old</b>");
    }
}

#[test]
fn every_link_is_to_a_place_on_the_page() {
    for page in catalogs().into_iter().map(Catalog::markdown) {
        let anchors = anchors(&page);
        for event in events(&page) {
            if let Event::Start(Tag::Link { dest_url, .. }) = event {
                assert!(dest_url.starts_with('#'), "{dest_url}");
                assert_ne!(target(&anchors, &dest_url), "");
            }
        }
    }
}

#[test]
fn hostile_text_stays_text() {
    for page in suites().iter().map(|suite| suite.catalog.markdown()) {
        let mut text = String::new();
        for event in events(&page) {
            match event {
                Event::InlineHtml(html) => {
                    let is_own = ["</a>", "<code>", "</code>"].contains(&&*html);
                    assert!(html.starts_with("<a id=") || is_own, "{html}");
                }
                Event::Html(_) | Event::Start(Tag::Image { .. }) => panic!("{event:?}"),
                Event::Text(more) | Event::Code(more) => text += &more,
                Event::End(TagEnd::TableCell) => text += "¦",
                _ => {}
            }
        }
        let row = r#"*/"""</script>|`\¦400¦<img src=x> | no¦*/ """ ''' </script> <!-- | ${x} \ \N{x} alert(1)¦"#;
        assert!(text.contains(row), "{text}");
        assert!(text.contains(r#""*/\"</script>|`\n"¦string¦Always¦"#), "{text}");
        assert!(text.contains("a link <img src=x onerror=alert(1)>"));
    }
}

#[test]
fn each_code_has_an_example_that_a_client_reads_as_that_code() {
    for catalog in catalogs() {
        let page = catalog.markdown();
        let mut codes = Vec::new();
        for pair in events(&page).windows(2) {
            if let [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(kind))), Event::Text(json)] =
                pair
                && &**kind == "json"
            {
                let response = http::Response::new(json.as_bytes());
                let received = api_error_catalog::Received::new(catalog, &response);
                codes.push(received.code().unwrap().to_owned());
            }
        }
        assert!(catalog.entries().all(|entry| codes.iter().any(|code| code == entry.code())));
    }
}

#[test]
fn an_empty_catalog_still_has_a_page() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Empty {}

    let page = Empty::CATALOG.markdown();
    assert!(page.contains("| 404 Not Found | <a id=\"not_found\"></a>`not_found` |"), "{page}");
    assert!(!page.contains("Codes in detail"));
}

#[test]
fn a_doc_comment_keeps_its_nested_lists_and_drops_the_brackets_of_rustdoc_links() {
    #[derive(Debug, ApiErrorCatalog)]
    #[expect(dead_code)]
    enum Documented {
        /// See [`Catalog`], `a`[`Catalog`] and [`b`](c).
        ///
        /// 1. closed
        ///    - by the seller
        ///        * today
        ///    - by us
        /// 2. refunded
        #[api_error(status = 409)]
        Closed,
    }

    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events(&Documented::CATALOG.markdown()).into_iter());
    let expected = "<p>See <code>Catalog</code>, <code>a</code><code>Catalog</code> and \
                    <code>b</code>.</p><ol><li>closed<ul><li>by the seller<ul><li>today</li>\
                    </ul></li><li>by us</li></ul></li><li>refunded</li></ol>";
    assert!(html.replace('\n', "").contains(expected), "{html}");
}

#[test]
fn a_bare_status_has_no_retired_code_and_links_to_no_other_status() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(rename_all = "SCREAMING_SNAKE_CASE", retired("NOT_FOUND"))]
    #[expect(dead_code)]
    enum Split {
        #[api_error(status = 400)]
        Forbidden,
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(rename_all = "SCREAMING_SNAKE_CASE")]
    #[expect(dead_code)]
    enum Outer {
        #[api_error(transparent)]
        Split(Split),
    }

    let bare = Split::CATALOG.fallback_for(http::StatusCode::NOT_FOUND).unwrap();
    assert_eq!(Outer::CATALOG.fallback_for(http::StatusCode::NOT_FOUND), Some(bare));
    assert_eq!((bare.code(), bare.status().as_u16()), ("HTTP_404", 404));
    let page = Split::CATALOG.markdown();
    assert!(page.contains("| 404 Not Found | <a id=\"HTTP_404\"></a>`HTTP_404` |"), "{page}");
    assert!(page.contains("| 403 Forbidden | `FORBIDDEN` |"), "{page}");
}
