//! From markdown to the tree.

use std::iter::Peekable;

use pulldown_cmark::{
    BrokenLink, CodeBlockKind, CowStr, Event, LinkType, Options, Parser, Tag, TagEnd,
};

use super::tree::{Block, Heading, Inline, Line, Table};
use super::{links, rustdoc};

/// What is nested deeper keeps only its words. This bounds the stack, and the indentation.
const DEEPEST: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Source {
    /// As in rustdoc, a code block without a language is Rust, and a link such as `[a](Order)`
    /// names a Rust item.
    DocComment,
    Markdown,
}

/// The blocks of a text that stands under a heading of `level`, with its own headings below that.
pub(crate) fn blocks(text: &str, source: Source, level: u8) -> Vec<Block> {
    let shortcut = |link: BrokenLink<'_>| {
        // Outside a doc comment, `[Beta]` is likelier a word in brackets than an item.
        let may_be_item = source == Source::DocComment || link.reference.starts_with('`');
        let is_index = text[..link.span.start].ends_with(char::is_alphanumeric);
        (may_be_item && !is_index && rustdoc::is_shortcut(&link.reference))
            .then_some((CowStr::from(""), CowStr::from("")))
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
    let events = Parser::new_with_broken_link_callback(text, options, Some(shortcut)).peekable();
    let mut blocks = TreeBuilder { events, source }.blocks(0);

    let mut headings: Vec<_> = blocks
        .iter_mut()
        .filter_map(|block| if let Block::Heading(heading) = block { Some(heading) } else { None })
        .collect();
    let highest = headings.iter().map(|heading| heading.level).min().unwrap_or(1);
    for heading in &mut headings {
        heading.level = (heading.level - highest + level + 1).min(6);
    }
    blocks
}

struct TreeBuilder<Events: Iterator> {
    events: Peekable<Events>,
    source: Source,
}

impl<'a, Events: Iterator<Item = Event<'a>>> TreeBuilder<Events> {
    /// Reads up to and including the end of the container.
    fn blocks(&mut self, depth: usize) -> Vec<Block> {
        let mut blocks = Vec::new();
        loop {
            // The items of a tight list have no paragraphs around their text.
            blocks.extend(paragraph(links::link_addresses(self.inlines(0))));
            match self.events.next() {
                None | Some(Event::End(_)) => return blocks,
                Some(Event::Start(_)) if depth >= DEEPEST => {
                    blocks.extend(paragraph(self.words().into()));
                }
                Some(Event::Start(Tag::FootnoteDefinition(name))) => {
                    blocks.extend(paragraph(format!("[{name}]").into()));
                    blocks.extend(self.blocks(depth + 1));
                }
                Some(Event::Start(tag)) => blocks.extend(self.block(tag, depth)),
                Some(Event::Rule) if depth == 0 => blocks.push(Block::Rule),
                Some(_) => {}
            }
        }
    }

    fn block(&mut self, tag: Tag<'a>, depth: usize) -> Option<Block> {
        match tag {
            Tag::Paragraph => paragraph(self.line()),
            Tag::Heading { .. } if depth > 0 => paragraph(Line::strong(self.line())),
            Tag::Heading { level, .. } => {
                let mut text = self.line();
                // Sites put a link of their own around a heading.
                text.unlink(&|_| true);
                let heading = Heading { level: level as u8, text: text.trimmed(), anchor: None };
                (!heading.text.is_empty()).then_some(Block::Heading(heading))
            }
            Tag::BlockQuote(_) => {
                Some(self.blocks(depth + 1)).filter(|blocks| !blocks.is_empty()).map(Block::Quote)
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => self.code(rustdoc::language(&info)),
            Tag::CodeBlock(CodeBlockKind::Indented) => self.code(""),
            Tag::List(start) => {
                Some(Block::List { start, items: self.children(|item| item.blocks(depth + 1)) })
            }
            Tag::Table(alignments) => {
                let mut rows = self.children(|row| row.children(Self::line));
                // MkDocs adds an empty row to a header without any.
                rows.resize(rows.len().max(2), vec![Line::new(); alignments.len()]);
                Some(Block::Table(Table { alignments, rows }))
            }
            _ => paragraph(self.words().into()),
        }
    }

    /// Reads each child of an element, and the element's end.
    fn children<T>(&mut self, mut read: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut children = Vec::new();
        while let Some(Event::Start(_)) = self.events.next() {
            children.push(read(self));
        }
        children
    }

    fn code(&mut self, mut language: &str) -> Option<Block> {
        let mut text = self.words();
        if language == "rust" || language.is_empty() && self.source == Source::DocComment {
            text = rustdoc::without_hidden_lines(&text);
            // mdBook would hide what rustdoc shows of a line that starts with `##`.
            if language == "rust" && rustdoc::without_hidden_lines(&text) != text {
                language = "text";
            }
        }
        let text = text.trim_end().trim_start_matches('\n');
        (!text.is_empty()).then(|| Block::code(language, text))
    }

    /// Only the text, up to and including the end of the element.
    fn words(&mut self) -> String {
        let (mut words, mut open) = (String::new(), 0_usize);
        for event in self.events.by_ref() {
            match event {
                Event::Text(text) | Event::Code(text) | Event::Html(text) => words += &text,
                Event::InlineHtml(text) => words += &text,
                Event::End(_) if open == 0 => break,
                Event::End(end) => {
                    open -= 1;
                    words.extend((!is_inline(end)).then_some(' '));
                }
                Event::Start(tag) => {
                    open += 1;
                    words.extend((!is_inline(tag.to_end())).then_some(' '));
                }
                _ => words.push(' '),
            }
        }
        words
    }

    fn line(&mut self) -> Line {
        links::link_addresses(self.inner(0)).trimmed()
    }

    /// The inlines of an element, and its end.
    fn inner(&mut self, depth: usize) -> Line {
        if depth >= DEEPEST {
            return self.words().into();
        }
        let line = self.inlines(depth + 1);
        self.events.next();
        line
    }

    fn inlines(&mut self, depth: usize) -> Line {
        let continues = |event: &Event<'_>| match event {
            Event::Start(tag) => is_inline(tag.to_end()),
            Event::End(_) | Event::Rule => false,
            _ => true,
        };
        let mut line = Line::new();
        while let Some(event) = self.events.next_if(continues) {
            match event {
                Event::Text(text) | Event::InlineHtml(text) | Event::Html(text) => {
                    line.push_text(&text);
                }
                Event::Code(code) => match code.replace(char::is_control, " ").trim() {
                    "" => line.push_text(" "),
                    code => line.append(Line::code(code)),
                },
                Event::FootnoteReference(name) => line.push_text(&format!("[{name}]")),
                Event::HardBreak => line.push(Inline::Break),
                Event::Start(Tag::Emphasis) => line.push(Inline::Emphasis(self.inner(depth))),
                Event::Start(Tag::Strong) => line.push(Inline::Strong(self.inner(depth))),
                // An image would be a request that no reader has asked for, so it is a link too.
                Event::Start(
                    Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. },
                ) => {
                    let label = self.inner(depth);
                    line.append(self.link(link_type, &dest_url, label));
                }
                _ => line.push_text(" "),
            }
        }
        line
    }

    fn link(&self, link_type: LinkType, url: &str, mut label: Line) -> Line {
        label.unlink(&|_| true);
        let target = match link_type {
            LinkType::ShortcutUnknown | LinkType::CollapsedUnknown => {
                label.rewrite(&mut |inline| match inline {
                    Inline::Code(path) => Line::code(rustdoc::without_namespace(&path)),
                    Inline::Text(path) => rustdoc::without_namespace(&path).into(),
                    other => other.into(),
                });
                None
            }
            LinkType::Email => links::target(&format!("mailto:{url}")),
            _ if self.source == Source::DocComment && rustdoc::is_path(url) => None,
            _ => links::target(url),
        };
        match target {
            Some(target) if label.words().trim().is_empty() => {
                Inline::Link { target, label: url.trim().into() }.into()
            }
            Some(target) => Inline::Link { target, label }.into(),
            None => label,
        }
    }
}

fn is_inline(end: TagEnd) -> bool {
    matches!(end, TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Image)
}

fn paragraph(line: Line) -> Option<Block> {
    Some(line.trimmed()).filter(|line| !line.is_empty()).map(Block::Paragraph)
}
