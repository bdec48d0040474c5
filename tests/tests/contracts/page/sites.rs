//! Pages built by the real site generators, each read beside the same page's `to_html()`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::page::{Page, Section};
use api_error_catalog_tests::recipes;
use api_error_catalog_tests::samples::suites;
use fastrand::Rng;

use super::documented::{Documented, SHOWN};
use super::forms;
use super::reading::{Reading, Token, between, render, tokens};
use super::{random, reference_apis};

struct Source {
    name: String,
    markdown: String,
    html: String,
}

static SOURCES: LazyLock<Vec<Source>> = LazyLock::new(|| {
    let table = Documented::CATALOG.markdown_table();
    let mut pages = vec![
        ("documented".to_owned(), Documented::CATALOG.page()),
        ("hostile".to_owned(), suites()[6].catalog.page().group_by_tag("type")),
    ];
    pages.extend(reference_apis::pages().map(|(name, page)| (name.to_owned(), page)));
    pages.push(("forms".to_owned(), forms::Everything::CATALOG.page()));
    pages.push(("clashing".to_owned(), suites()[0].catalog.page().intro("# The error body")));
    pages.push(("google".to_owned(), recipes::google::ApiError::CATALOG.page()));
    let seeds = env::var("PAGE_SEEDS").map_or(8, |seeds| seeds.parse().unwrap());
    pages.extend((0..seeds).map(|seed| (format!("random{seed}"), random_page(seed))));
    let source = |(name, page): (String, Page<'_>)| Source {
        name,
        markdown: page.to_string(),
        html: page.to_html(),
    };
    let markdown = format!("# Table\n\n{table}");
    let html = render(&markdown).replacen("</h1>", "</h1></header><main>", 1);
    let table = Source { name: "table".to_owned(), markdown, html };
    pages.into_iter().map(source).chain([table]).collect()
});

fn random_page(seed: u64) -> Page<'static> {
    let rng = &mut Rng::with_seed(seed);
    // Sites rewrite a relative link, and rightly fail where its file is missing.
    let leads_away = |text: &str| {
        let read = Reading::of_markdown(&random::plain_catalog(0).page().intro(text).to_string());
        read.links.iter().any(|to| !to.contains(':') && !to.starts_with('#'))
    };
    let mut text = |pieces| loop {
        let text = random::text(rng, pieces);
        if !(text.contains(']') && leads_away(&text)) {
            return text;
        }
    };
    let section = Section::new(text(4), text(60));
    random::hostile_catalog(20, text).page().group_by_tag("area").section(section)
}

/// Writes the pages to `docs` in a new directory beside the tools, and runs the command there.
fn build(site: &str, files: &[(&str, &str)], command: &[&str]) -> PathBuf {
    let tools = PathBuf::from(env::var_os("SITE_TOOLS").expect(".ci/check-sites sets it"));
    let root = tools.join("built").join(site);
    _ = fs::remove_dir_all(&root);
    let write = |path: PathBuf, contents: &str| {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    };
    for Source { name, markdown, .. } in &*SOURCES {
        write(root.join(format!("docs/{name}.md")), markdown);
    }
    files.iter().for_each(|(path, contents)| write(root.join(path), contents));
    let output = Command::new(command[0]).args(&command[1..]).current_dir(&root).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{said}");
    root
}

/// `article` finds the page within the site's layout.
fn assert_reads_the_same(out: &Path, article: fn(&str) -> &str) {
    let mut faults = Vec::new();
    for Source { name, html, .. } in &*SOURCES {
        let built = fs::read_to_string(out.join(format!("{name}.html"))).unwrap();
        let (read, expected) = (Reading::of(article(&built)), Reading::of_file(html));
        faults.extend(read.difference(&expected).map(|fault| format!("{name}: {fault}")));
        let whole = Reading::of(&built);
        faults.extend(whole.repeated_ids().iter().map(|id| format!("{name}: the id {id} repeats")));
        let dead = read.dead_links().into_iter().filter(|to| expected.target(to).is_some());
        faults.extend(dead.map(|to| format!("{name}: {to} leads nowhere")));
        for token in tokens(article(&built)) {
            if let Token::Start(element) = token {
                let is_foreign = |(key, value): &&(&str, String)| {
                    key.starts_with("on") || *key == "class" && value.contains("pwned")
                };
                let foreign = element.attributes.iter().filter(is_foreign);
                faults.extend(foreign.map(|attribute| format!("{name}: {attribute:?}")));
            }
        }
        if name == "flat" {
            let anchors = super::anchors::OF_SECTIONS.iter().flat_map(|it| [it.0, it.1]);
            let lost = anchors.filter(|id| read.target(&format!("#{id}")).is_none());
            faults.extend(
                lost.filter(|id| !id.starts_with("deprecated")).map(|id| format!("no {id}")),
            );
        }
        if name == "documented" {
            let missing = SHOWN.iter().filter(|shown| !read.text().contains(**shown));
            faults.extend(missing.map(|shown| format!("{name} lacks {shown}")));
        }
    }
    assert!(faults.is_empty(), "in {}:\n{}", out.display(), faults.join("\n"));
}

#[test]
#[ignore = "needs the MDX compiler, which .ci/check-sites installs"]
fn mdx() {
    let script = include_str!("../../../sites/mdx.mjs");
    let root = build("mdx", &[("mdx.mjs", script)], &["node", "mdx.mjs"]);
    assert_reads_the_same(&root.join("docs"), |html| html);
}

#[test]
#[ignore = "needs VitePress, which .ci/check-sites installs"]
fn vitepress() {
    let root = build("vitepress", &[], &["vitepress", "build", "docs", "--outDir", "site"]);
    assert_reads_the_same(&root.join("site"), |html| between(html, "<main", "</main>"));
}

#[test]
#[ignore = "needs MkDocs, which .ci/check-sites installs"]
fn mkdocs() {
    let config = "site_name: Test\nuse_directory_urls: false\n\
                  markdown_extensions: [admonition, attr_list, footnotes, md_in_html]\n";
    let root = build("mkdocs", &[("mkdocs.yml", config)], &["mkdocs", "build", "--strict"]);
    assert_reads_the_same(&root.join("site"), |html| between(html, "<h1", "<footer"));
}

#[test]
#[ignore = "needs GitHub's parser, which .ci/check-sites installs"]
fn github() {
    let script = include_str!("../../../sites/github.py");
    let root = build("github", &[("github.py", script)], &["python", "github.py"]);
    assert_reads_the_same(&root.join("docs"), |html| html);
}

#[test]
#[ignore = "needs mdBook, which .ci/check-sites installs"]
fn mdbook() {
    let chapter = |Source { name, .. }: &Source| format!("- [{name}]({name}.md)\n");
    let summary: String = SOURCES.iter().map(chapter).collect();
    let config = "[book]\nsrc = 'docs'\n[output.html]\nsmart-punctuation = false\n\
                  [output.html.playground]\nrunnable = false\n";
    let files = [("book.toml", config), ("docs/SUMMARY.md", &summary)];
    let root = build("mdbook", &files, &["mdbook", "build"]);
    assert_reads_the_same(&root.join("book"), |html| between(html, "<main", "</main>"));
}

#[test]
#[ignore = "needs jsdom, which .ci/check-sites installs"]
fn the_filter_box() {
    let many = random::plain_catalog(300).page().group_by_tag("area");
    let files = [
        ("filter.mjs", include_str!("../../../sites/filter.mjs")),
        ("many.html", &many.to_html()),
        ("rows.html", &many.omit("codes-in-detail").to_html()),
        ("hostile.html", &SOURCES[1].html),
        ("flat.html", &SOURCES[2].html),
    ];
    build("filter", &files, &["node", "filter.mjs"]);
}
