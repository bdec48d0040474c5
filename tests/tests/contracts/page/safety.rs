//! Users' text stays text in both outputs.

use api_error_catalog::page::Section;
use api_error_catalog_tests::samples::suites;
use fastrand::Rng;

use super::random;
use super::reading::{Element, Reading, Token, between, render, tokens};

const ELEMENTS: &str = "h1 h2 h3 h4 h5 h6 p ul ol li blockquote pre code em strong a br hr table \
                        thead tbody tr th td section main";

fn is_allowed(element: &Element<'_>) -> bool {
    let is_safe = |url: &str| {
        let start = url.split(['/', '?', '#']).next().unwrap().to_lowercase();
        let scheme = start.split_once(':').map(|(scheme, _)| scheme);
        matches!(scheme, None | Some("http" | "https" | "mailto")) && !url.starts_with("//")
    };
    let is_word = |text: &str| text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let is_own = |(name, value): &(&str, String)| match (element.name, *name) {
        ("a" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6", "id") => true,
        ("a", "href") => is_safe(value) && !value.contains(|it: char| it <= ' ' || it == '\\'),
        ("code", "class") => value.strip_prefix("language-").is_some_and(is_word),
        ("ol", "start") => is_word(value),
        ("th" | "td", "class") => ["center", "right"].contains(&value.as_str()),
        ("th" | "td", "style") => value.strip_prefix("text-align: ").is_some_and(is_word),
        _ => false,
    };
    ELEMENTS.split(' ').any(|name| name == element.name) && element.attributes.iter().all(is_own)
}

fn elements(html: &str) -> impl Iterator<Item = Element<'_>> {
    tokens(html).into_iter().filter_map(|token| match token {
        Token::Start(element) => Some(element),
        _ => None,
    })
}

/// The names of the elements and attributes that only the file's own layout may have, each once.
fn frame(html: &str) -> Vec<String> {
    let frame = html.replace(between(html, "<main>", "</main>"), "");
    let name = |element: Element<'_>| {
        element.attributes.iter().fold(element.name.to_owned(), |all, (name, _)| all + " " + name)
    };
    let mut names: Vec<_> = elements(&frame).filter(|it| !is_allowed(it)).map(name).collect();
    names.sort();
    names.dedup();
    names
}

#[test]
fn no_text_puts_an_element_an_attribute_or_a_script_into_either_output() {
    let plain = random::plain_catalog(1).page().group_by_tag("area").to_html();
    let plain_frame = frame(&plain);
    let seeds = std::env::var("PAGE_SEEDS").map_or(300, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let catalog = random::hostile_catalog(4, |pieces| random::text(rng, pieces));
        let page = catalog
            .page()
            .title(format!("Errors {}", random::text(rng, 4)))
            .intro(random::text(rng, 20))
            .section(Section::new(random::text(rng, 4), random::text(rng, 30)))
            .group_by_tag("area");
        let (markdown, file) = (page.to_string(), page.to_html());
        let (rendered, table) = (render(&markdown), render(&catalog.markdown_table()));

        for html in [&rendered, &table, between(&file, "<main>", "</main>")] {
            for element in elements(html) {
                let Element { name, attributes } = &element;
                assert!(is_allowed(&element), "seed {seed}: {name} {attributes:?}");
            }
        }
        assert!(frame(&file).iter().all(|name| plain_frame.contains(name)), "seed {seed}");
        assert_eq!(between(&file, "<script", "</html>"), between(&plain, "<script", "</html>"));
        assert_eq!(table.matches("<td>").count(), 4 * 4, "seed {seed}: {table}");

        let (read, expected) = (Reading::of(&rendered), Reading::of_file(&file));
        if let Some(difference) = read.difference(&expected) {
            panic!("seed {seed}: {difference}");
        }
        assert!(Reading::of(&file).repeated_ids().is_empty(), "seed {seed}");
        let is_from_heading = |line: usize| read.lines[line].starts_with("‹h");
        assert!(
            read.ids.iter().all(|(id, line)| id != "pwned" || is_from_heading(*line)),
            "seed {seed}"
        );
    }
}

#[test]
fn hostile_text_is_shown_as_it_is_written() {
    for suite in suites() {
        let text = Reading::of_markdown(&suite.catalog.markdown()).text();
        for shown in [
            r#"‹code›*/"""</script>|`\‹/code› (400)"#,
            "<img src=x> | no",
            r#"*/ """ ''' </script> <!-- | ‹code›${x}‹/code› \ \N{x} alert(1)"#,
            r#"‹code›"*/\"</script>|`\n"‹/code›"#,
            "a link <img src=x onerror=alert(1)>",
        ] {
            assert!(text.contains(shown), "{shown} in {text}");
        }
    }
}

#[test]
fn the_html_file_asks_for_nothing_else() {
    let html = random::plain_catalog(10).page().to_html();
    for element in elements(&html) {
        let is_local =
            element.get("href").is_none_or(|to| element.name == "a" && to.starts_with('#'));
        assert!(is_local && element.get("src").is_none(), "{}", element.name);
    }
    assert!(!["url(", "@import", "fetch("].iter().any(|request| html.contains(request)));
}
