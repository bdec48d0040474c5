//! What a document can hold. This is the allow-list: nothing else reaches an output.

use pulldown_cmark::Alignment;

use crate::text::json::Json;

#[derive(Debug, Clone)]
pub(crate) enum Block {
    Paragraph(Line),
    Heading(Heading),
    /// The language is ASCII letters and digits, or empty.
    Code {
        language: String,
        text: String,
    },
    Quote(Vec<Block>),
    /// A numbered list has a start.
    List {
        start: Option<u64>,
        items: Vec<Vec<Block>>,
    },
    Table(Table),
    Rule,
}

#[derive(Debug, Clone)]
pub(crate) struct Heading {
    pub(crate) level: u8,
    pub(crate) text: Line,
    /// An explicit id. Sites also give each heading an id that they make from its text.
    pub(crate) anchor: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub(crate) alignments: Vec<Alignment>,
    /// The header, then the others.
    pub(crate) rows: Vec<Vec<Line>>,
}

#[derive(Debug, Clone)]
pub(crate) enum Inline {
    /// Never empty, never beside another, and without control characters or runs of spaces.
    Text(String),
    Code(String),
    Emphasis(Line),
    Strong(Line),
    /// The target is safe to follow, and percent-encoded.
    Link {
        target: String,
        label: Line,
    },
    Break,
    Anchor(String),
}

/// The content of a paragraph, a heading or a cell.
#[derive(Debug, Clone, Default)]
pub(crate) struct Line(Vec<Inline>);

impl Block {
    pub(crate) fn code(language: &str, text: &str) -> Self {
        let is_blanked = |character: char| character.is_control() && !"\n\t".contains(character);
        Self::Code { language: language.to_owned(), text: text.replace(is_blanked, " ") }
    }

    pub(crate) fn table(header: Vec<Line>, rows: impl IntoIterator<Item = Vec<Line>>) -> Self {
        let alignments = vec![Alignment::None; header.len()];
        Self::Table(Table { alignments, rows: [header].into_iter().chain(rows).collect() })
    }

    pub(crate) fn each_line(&mut self, visit: &mut dyn FnMut(&mut Line)) {
        match self {
            Self::Paragraph(text) | Self::Heading(Heading { text, .. }) => visit(text),
            Self::Quote(blocks) => blocks.iter_mut().for_each(|block| block.each_line(visit)),
            Self::List { items, .. } => {
                items.iter_mut().flatten().for_each(|block| block.each_line(visit));
            }
            Self::Table(table) => table.rows.iter_mut().flatten().for_each(visit),
            Self::Code { .. } | Self::Rule => {}
        }
    }
}

impl Line {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn inlines(&self) -> &[Inline] {
        &self.0
    }

    pub(crate) fn into_inlines(self) -> Vec<Inline> {
        self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn push(&mut self, inline: Inline) {
        match inline {
            Inline::Text(text) => self.push_text(&text),
            Inline::Emphasis(line) | Inline::Strong(line) if line.is_empty() => {}
            other => self.0.push(other),
        }
    }

    pub(crate) fn push_text(&mut self, more: &str) {
        if more.is_empty() {
            return;
        }
        let mut text = match self.0.pop_if(|last| matches!(last, Inline::Text(_))) {
            Some(Inline::Text(text)) => text,
            _ => String::with_capacity(more.len()),
        };
        for character in more.chars() {
            if !(character.is_whitespace() || character.is_control()) {
                text.push(character);
            } else if !text.ends_with(' ') {
                text.push(' ');
            }
        }
        self.0.push(Inline::Text(text));
    }

    pub(crate) fn append(&mut self, more: impl Into<Self>) {
        more.into().0.into_iter().for_each(|inline| self.push(inline));
    }

    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        self.append(more);
        self
    }

    /// A code span cannot be empty or hold a line break, so such text is shown as a JSON string.
    pub(crate) fn code(text: &str) -> Self {
        let is_odd = text.is_empty() || text.trim() != text || text.contains(char::is_control);
        let code = match is_odd {
            true => Json::from(text).inline().replace(char::is_control, " "),
            false => text.to_owned(),
        };
        Self(vec![Inline::Code(code)])
    }

    pub(crate) fn strong(text: impl Into<Self>) -> Self {
        Inline::Strong(text.into()).into()
    }

    pub(crate) fn join(lines: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let lines = lines.into_iter().filter(|line| !line.is_empty());
        lines.reduce(|all, line| all.then(separator).then(line)).unwrap_or_default()
    }

    /// Without spaces and line breaks at its ends.
    pub(crate) fn trimmed(mut self) -> Self {
        let is_blank = |inline: &Inline| match inline {
            Inline::Text(text) => text == " ",
            other => matches!(other, Inline::Break),
        };
        while self.0.pop_if(|last| is_blank(last)).is_some() {}
        self.0.drain(..self.0.iter().take_while(|inline| is_blank(inline)).count());
        if let Some(Inline::Text(text)) = self.0.last_mut() {
            text.truncate(text.trim_end().len());
        }
        if let Some(Inline::Text(text)) = self.0.first_mut() {
            text.drain(..text.len() - text.trim_start().len());
        }
        self
    }

    /// Replaces each inline with what `change` returns for it, innermost first.
    pub(crate) fn rewrite(&mut self, change: &mut dyn FnMut(Inline) -> Self) {
        for mut inline in std::mem::take(&mut self.0) {
            if let Inline::Emphasis(inner)
            | Inline::Strong(inner)
            | Inline::Link { label: inner, .. } = &mut inline
            {
                inner.rewrite(change);
            }
            self.append(change(inline));
        }
    }

    pub(crate) fn links_to(&self, is_wanted: &dyn Fn(&str) -> bool) -> bool {
        self.0.iter().any(|inline| match inline {
            Inline::Link { target, .. } => is_wanted(target),
            Inline::Emphasis(inner) | Inline::Strong(inner) => inner.links_to(is_wanted),
            _ => false,
        })
    }

    /// Keeps only the labels of the links whose targets are unwanted.
    pub(crate) fn unlink(&mut self, is_unwanted: &dyn Fn(&str) -> bool) {
        if self.links_to(is_unwanted) {
            self.rewrite(&mut |inline| match inline {
                Inline::Link { target, label } if is_unwanted(&target) => label,
                other => other.into(),
            });
        }
    }

    /// What a reader sees, without markup.
    pub(crate) fn words(&self) -> String {
        let words = self.0.iter().map(|inline| match inline {
            Inline::Text(text) | Inline::Code(text) => text.clone(),
            Inline::Emphasis(inner) | Inline::Strong(inner) | Inline::Link { label: inner, .. } => {
                inner.words()
            }
            Inline::Break => " ".to_owned(),
            Inline::Anchor(_) => String::new(),
        });
        words.collect()
    }
}

impl From<Inline> for Line {
    fn from(inline: Inline) -> Self {
        let mut line = Self::new();
        line.push(inline);
        line
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        let mut line = Self::new();
        line.push_text(text);
        line
    }
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}
