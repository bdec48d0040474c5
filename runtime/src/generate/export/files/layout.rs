//! What a file says, whatever a formatter has made of its layout.

use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::text::char_boundary;

const MARKDOWN: [&str; 3] = ["md", "mdx", "markdown"];

/// The languages of the code blocks that prettier or ruff formats too, by their first letters.
const EMBEDDED: [&str; 15] = [
    "js",
    "javascript",
    "mjs",
    "cjs",
    "ts",
    "typescript",
    "css",
    "scss",
    "less",
    "yaml",
    "yml",
    "graphql",
    "gql",
    "html",
    "py",
];

/// What a formatter adds, drops or exchanges in code.
const PUNCTUATION: [char; 10] = ['"', '\'', '\\', ',', ';', '(', ')', '|', '*', '/'];

pub(super) fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|own| MARKDOWN.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

pub(super) fn is_html(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| ["html", "htm"].iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Whether two pages have the same words, and outside their styles and scripts the same signs too.
pub(super) fn is_same_html(old: &str, new: &str) -> bool {
    tokens(old).eq(tokens(new)) && markup(old) == markup(new)
}

/// Without white space, styles and scripts, and with one spelling for the doctype and a void tag.
fn markup(html: &str) -> String {
    let mut markup = String::from_iter(html.split_ascii_whitespace());
    for (start, end) in [("<style", "</style"), ("<script", "</script")] {
        let parts = markup.split(start).map(|it| it.split_once(end).map_or(it, |(_, after)| after));
        markup = String::from_iter(parts);
    }
    markup.replace("/>", ">").replacen("<!DOCTYPE", "<!doctype", 1)
}

/// The words and signs of code, without its spacing, its quotes and its optional punctuation.
pub(super) fn tokens(code: &str) -> impl Iterator<Item = &str> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut rest = code;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|it: char| it.is_whitespace() || PUNCTUATION.contains(&it));
        let first = rest.chars().next()?;
        let word = rest.find(|it| !is_word(it)).unwrap_or(rest.len());
        let token;
        (token, rest) = rest.split_at(word.max(first.len_utf8()));
        // The one word whose case prettier changes.
        Some(if token == "DOCTYPE" { "doctype" } else { token })
    })
}

/// One thing that a reader of a page sees.
#[derive(Debug, PartialEq)]
pub(super) enum Piece<'a> {
    /// With one space for each run of them.
    Text(String),
    /// Between two paragraphs, or a paragraph and another block.
    Gap,
    Markup(Event<'a>),
}

pub(super) fn pieces(markdown: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut text, mut language) = (Vec::new(), String::new(), None);
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    for event in Parser::new_ext(markdown, options) {
        let markup = match event {
            Event::Text(more) | Event::Html(more) => {
                text += &more;
                continue;
            }
            Event::SoftBreak => {
                text.push('\n');
                continue;
            }
            markup => markup,
        };
        let said = language.take().map_or_else(|| prose(&text), |it: String| code(&it, &text));
        pieces.extend((!said.is_empty()).then_some(Piece::Text(said)));
        text.clear();
        match markup {
            // A list may be made loose or tight, which gives its items paragraphs or takes them.
            Event::Start(Tag::Paragraph) => {
                let is_first = matches!(pieces.last(), Some(Piece::Markup(Event::Start(_))));
                pieces.extend((!is_first).then_some(Piece::Gap));
            }
            Event::End(TagEnd::Paragraph) => {}
            Event::Start(Tag::CodeBlock(kind)) => {
                let info = if let CodeBlockKind::Fenced(info) = kind { info } else { "".into() };
                language = Some(info.to_string());
                pieces
                    .push(Piece::Markup(Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info)))));
            }
            markup => pieces.push(Piece::Markup(markup)),
        }
    }
    pieces
}

fn prose(text: &str) -> String {
    let mut spaced: Vec<_> =
        text.chars().map(|it| if it.is_ascii_whitespace() { ' ' } else { it }).collect();
    spaced.dedup_by(|a, b| (*a, *b) == (' ', ' '));
    String::from_iter(spaced)
}

fn code(language: &str, text: &str) -> String {
    if language.starts_with("json") {
        compact_json(text)
    } else if EMBEDDED.iter().any(|known| language.starts_with(known)) {
        Vec::from_iter(tokens(text)).join(" ")
    } else {
        Vec::from_iter(text.lines().map(str::trim_end)).join("\n")
    }
}

/// Without the white space outside strings, and with one spelling for each fraction.
fn compact_json(json: &str) -> String {
    let (mut compact, mut rest) = (String::new(), json.trim_ascii_start());
    while !rest.is_empty() {
        let (token, later) = rest.split_at(json_token_len(rest));
        match token.parse::<f64>() {
            Ok(number) if token.contains(['.', 'e', 'E']) => compact += &format!("{number:?}"),
            _ => compact += token,
        }
        rest = later.trim_ascii_start();
    }
    compact
}

/// The length of the string, the number or else the character with which `json` starts.
fn json_token_len(json: &str) -> usize {
    let end = if let Some(inside) = json.strip_prefix('"') {
        let mut is_escaped = false;
        let closes = |character| {
            let closes = character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            closes
        };
        inside.find(closes).map(|len| len + 2)
    } else {
        json.find(|it| !matches!(it, '0'..='9' | '.' | 'e' | 'E' | '+' | '-'))
    };
    char_boundary::ceil(json, end.unwrap_or(json.len()).max(1))
}
