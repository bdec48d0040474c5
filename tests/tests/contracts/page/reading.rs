//! What a reader gets of a page's HTML, whichever program wrote it.

use std::collections::HashSet;
use std::iter;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Sites put these around what they show.
const WRAPPERS: [&str; 7] = ["div", "span", "button", "section", "thead", "tbody", "main"];
const INLINE: [&str; 4] = ["em", "strong", "code", "br"];

pub enum Token<'a> {
    Start(Element<'a>),
    End(&'a str),
    Text(String),
}

impl Token<'_> {
    fn into_text(self) -> Option<String> {
        match self {
            Self::Text(text) => Some(text),
            Self::Start(Element { name: "br", .. }) => Some("\n".to_owned()),
            _ => None,
        }
    }
}

pub struct Element<'a> {
    pub name: &'a str,
    pub attributes: Vec<(&'a str, String)>,
}

impl Element<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| *own == name).map(|(_, value)| value.as_str())
    }

    /// A site's own link beside a heading, or its label on a block of code.
    fn is_ornament(&self) -> bool {
        matches!(self.get("class"), Some("header-anchor" | "headerlink" | "lang"))
    }
}

pub fn tokens(mut html: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some((text, rest)) = html.split_once('<') {
        tokens.push(Token::Text(decoded(text)));
        if let Some(comment) = rest.strip_prefix("!--") {
            html = comment.split_once("-->").unwrap().1;
        } else if let Some(end) = rest.strip_prefix('/') {
            let name;
            (name, html) = end.split_once('>').unwrap();
            tokens.push(Token::End(name));
        } else {
            let element;
            (element, html) = start_tag(rest);
            if ["script", "style"].contains(&element.name) {
                html = &html[html.find(&format!("</{}", element.name)).unwrap()..];
            }
            tokens.push(Token::Start(element));
        }
    }
    tokens.push(Token::Text(decoded(html)));
    tokens
}

fn start_tag(tag: &str) -> (Element<'_>, &str) {
    let (name, mut rest) = tag.split_at(tag.find([' ', '\n', '/', '>']).unwrap());
    let mut attributes = Vec::new();
    loop {
        rest = rest.trim_start_matches([' ', '\n', '/']);
        if let Some(after) = rest.strip_prefix('>') {
            return (Element { name, attributes }, after);
        }
        let (key, mut value);
        (key, rest) = rest.split_at(rest.find([' ', '\n', '=', '>']).unwrap());
        value = "";
        if let Some(quoted) = rest.strip_prefix('=') {
            (value, rest) = quoted[1..].split_once(&quoted[..1]).unwrap();
        }
        attributes.push((key, decoded(value)));
    }
}

fn decoded(text: &str) -> String {
    let character = |name: &str| match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "nbsp" => Some('\u{a0}'),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    };
    let mut pieces = text.split('&');
    let mut out = pieces.next().unwrap().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest))) {
            Some((character, rest)) => out += &format!("{character}{rest}"),
            None => out.extend(["&", piece]),
        }
    }
    out
}

/// MkDocs makes spaces of a tab, so only whether a line is indented counts.
fn with_single_spaces(line: &str) -> String {
    let words = line.split_whitespace().collect::<Vec<_>>().join(" ");
    if line.starts_with([' ', '\t']) && !words.is_empty() { format!("  {words}") } else { words }
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend(b"%".iter().copied().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// As a site renders it, with an id for each heading that is made from its text.
pub fn render(markdown: &str) -> String {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_MATH
        | Options::ENABLE_HEADING_ATTRIBUTES;
    let (mut events, mut taken) =
        (Vec::from_iter(Parser::new_ext(markdown, options)), HashSet::new());
    for position in 0..events.len() {
        let [Event::Start(Tag::Heading { id: id @ None, .. }), rest @ ..] = &mut events[position..]
        else {
            continue;
        };
        let inside = rest.iter().take_while(|it| !matches!(it, Event::End(TagEnd::Heading(_))));
        let texts = inside.filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(text.to_lowercase().replace(' ', "-")),
            _ => None,
        });
        let slug = String::from_iter(texts)
            .replace(|it: char| !(it.is_alphanumeric() || "-_".contains(it)), "");
        let mut numbered =
            iter::once(slug.clone()).chain((1..).map(|number| format!("{slug}-{number}")));
        *id = numbered.find(|slug| taken.insert(slug.clone())).map(Into::into);
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    html
}

/// The part from the first `start` up to the next `end`.
pub fn between<'a>(html: &'a str, start: &str, end: &str) -> &'a str {
    let rest = &html[html.find(start).unwrap_or_else(|| panic!("no {start} in {html}"))..];
    &rest[..rest.find(end).unwrap_or(rest.len())]
}

#[derive(Default)]
pub struct Reading {
    /// One for each block, with markup as `‹em›` and `‹/em›`, which no text can be taken for.
    pub lines: Vec<String>,
    /// Each id, with the index of the line that it leads to.
    pub ids: Vec<(String, usize)>,
    pub links: Vec<String>,
    pub code_blocks: Vec<String>,
}

impl Reading {
    pub fn of_markdown(markdown: &str) -> Self {
        Self::of(&render(markdown))
    }

    /// The file of `to_html()`, without its head and its list of contents.
    pub fn of_file(html: &str) -> Self {
        let parts = [between(html, "<h1", "</header>"), between(html, "<main>", "</main>")];
        Self::of(&parts.concat())
    }

    pub fn of(html: &str) -> Self {
        let (mut page, mut line, mut link) = (Self::default(), String::new(), None);
        let mut tokens = tokens(html).into_iter();
        while let Some(token) = tokens.next() {
            match token {
                Token::Text(text) => line += &text,
                Token::Start(element) if element.is_ornament() => {
                    tokens.find(|token| matches!(token, Token::End(_)));
                }
                Token::Start(element) if element.name == "pre" => {
                    let inside = tokens.by_ref().take_while(|it| !matches!(it, Token::End("pre")));
                    let text: String = inside.filter_map(Token::into_text).collect();
                    page.end(&mut line);
                    let lines: Vec<_> = text.trim_end().lines().map(with_single_spaces).collect();
                    page.lines.push(format!("‹pre›{}", lines.join("\n")));
                    page.code_blocks.push(text);
                }
                Token::Start(element) => {
                    match element.name {
                        // mdBook makes a link of each heading.
                        "a" if element.get("class") == Some("header") => {}
                        "a" => link = element.get("href").map(|to| (to.to_owned(), line.len())),
                        name => page.markup(&mut line, name, ""),
                    }
                    page.ids.extend(element.get("id").map(|id| (id.to_owned(), page.lines.len())));
                }
                Token::End("a") => page.link(&mut line, link.take()),
                Token::End(name) => page.markup(&mut line, name, "/"),
            }
        }
        page.end(&mut line);
        page
    }

    fn markup(&mut self, line: &mut String, name: &str, slash: &str) {
        let is_inline = INLINE.contains(&name);
        if WRAPPERS.contains(&name) {
            return;
        } else if !is_inline {
            self.end(line);
        }
        // Whether an item's text stands in a paragraph is each parser's choice.
        if name != "p" && (is_inline || slash.is_empty() || !name.starts_with(['h', 't'])) {
            *line += &format!("‹{slash}{name}›");
        }
        if !is_inline && !name.starts_with('h') {
            self.end(line);
        }
    }

    /// Sites differ in which addresses they make links of, so those count as text.
    fn link(&mut self, line: &mut String, link: Option<(String, usize)>) {
        let Some((target, start)) = link else { return };
        let Some(label) = line.get(start..) else { return };
        // VitePress decodes a target once by itself.
        let shown = percent_decoded(&percent_decoded(&target));
        if !shown.ends_with(&percent_decoded(label)) || target.starts_with('#') {
            line.insert_str(start, &format!("‹a {shown}›"));
            *line += "‹/a›";
        }
        self.links.push(target);
    }

    fn end(&mut self, line: &mut String) {
        let words = line.split_whitespace().collect::<Vec<_>>().join(" ");
        self.lines.extend((!words.is_empty()).then_some(words));
        line.clear();
    }

    pub fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// Where a browser goes: to the fragment as it is, or else to it decoded (HTML, 7.4.6.4).
    pub fn target(&self, url: &str) -> Option<&str> {
        let (_, fragment) = url.split_once('#')?;
        let find = |wanted: &str| self.ids.iter().find(|(id, _)| id == wanted);
        let (_, line) = find(fragment).or_else(|| find(&percent_decoded(fragment)))?;
        Some(&self.lines[*line])
    }

    /// The lines from the heading with this anchor up to the next heading of level 2 or 3.
    pub fn section(&self, anchor: &str) -> String {
        let (_, start) = self.ids.iter().find(|(id, _)| id == anchor).unwrap();
        let is_heading = |line: &String| line.starts_with("‹h2›") || line.starts_with("‹h3›");
        let lines = self.lines[start + 1..].iter().take_while(|line| !is_heading(line));
        let text = Vec::from_iter(lines.cloned()).join("\n");
        text.replace("‹code›", "`")
            .replace("‹/code›", "`")
            .replace("‹strong›", "")
            .replace("‹/strong›", "")
    }

    pub fn dead_links(&self) -> Vec<&String> {
        self.links.iter().filter(|it| it.starts_with('#') && self.target(it).is_none()).collect()
    }

    pub fn repeated_ids(&self) -> Vec<&String> {
        let mut seen = HashSet::new();
        self.ids.iter().map(|(id, _)| id).filter(|id| !id.is_empty() && !seen.insert(*id)).collect()
    }

    /// The first line that is not as in `expected`, with the one before it.
    pub fn difference(&self, expected: &Self) -> Option<String> {
        let lines = 0..self.lines.len().max(expected.lines.len());
        let at = lines.into_iter().find(|&at| self.lines.get(at) != expected.lines.get(at))?;
        let before = expected.lines.get(at.wrapping_sub(1));
        let (wanted, found) = (expected.lines.get(at), self.lines.get(at));
        Some(format!("after {before:?}\nwanted {wanted:?}\n found {found:?}"))
    }
}

#[track_caller]
pub fn assert_says(text: &str, sayings: &[&str]) {
    for saying in sayings {
        assert!(text.contains(saying), "{saying} in {text}");
    }
}
