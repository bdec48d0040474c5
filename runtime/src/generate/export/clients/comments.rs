//! The catalog's prose, as lines that stay comments.

use super::types::Member;
use super::{Code, is_unseen};
use crate::model::catalog::Entry;
use crate::text::markdown;

/// What Python's tools obey after a `#`, even in the middle of a comment.
const DIRECTIVES: [&str; 9] =
    ["noqa", "type:", "ruff:", "flake8:", "fmt:", "yapf:", "isort:", "mypy:", "pyright:"];

#[derive(Clone, Copy)]
pub(super) enum Comments {
    TypeScript,
    Python,
}

impl Comments {
    /// One line, which begins with a status.
    pub(super) fn of_code(self, code: &Code) -> String {
        let case = |entry: &&Entry| {
            let varies = if entry.status_varies() { " (the status may vary)" } else { "" };
            let mark = if entry.deprecation().is_some() { " (deprecated)" } else { "" };
            format!(
                "{}{varies}{mark}: {}",
                entry.status().as_str(),
                markdown::summary_plain(entry.description(), entry.message())
            )
        };
        self.inert(&code.entries.iter().map(case).collect::<Vec<_>>().join(" "))
    }

    /// The description, and then the example.
    pub(super) fn of_member(self, member: &Member) -> Vec<String> {
        let label = match self {
            Self::TypeScript => "@example",
            Self::Python => "Example:",
        };
        let mut lines = self.of_description(&member.description);
        lines.extend(member.example.map(|json| format!("{label} {}", self.inert(json))));
        lines
    }

    pub(super) fn of_description(self, markdown: &str) -> Vec<String> {
        markdown::plain(markdown).lines().map(|line| self.inert(line)).collect()
    }

    /// One line that cannot end a comment or a `<script>`, nor pass for a tool's directive.
    fn inert(self, text: &str) -> String {
        let words: Vec<_> = text.split(is_unseen).flat_map(str::split_whitespace).collect();
        let line = words.join(" ").replace("</", "<\\/").replace("<!", "<\\!");
        match self {
            Self::TypeScript => without_tags(&line.replace("*/", "*\\/")),
            Self::Python => without_directives(&line),
        }
    }
}

/// An `@` inside a word, as in an address, begins no tag.
fn without_tags(line: &str) -> String {
    let mut out = String::new();
    for character in line.chars() {
        if character == '@' && !out.ends_with(char::is_alphanumeric) {
            out.push('\\');
        }
        out.push(character);
    }
    out
}

fn without_directives(line: &str) -> String {
    let defused = line.split('#').enumerate().map(|(index, rest)| {
        let start = rest.replace(' ', "").to_ascii_lowercase();
        let is_directive = index > 0 && DIRECTIVES.iter().any(|word| start.starts_with(word));
        if is_directive { format!(":{rest}") } else { rest.to_owned() }
    });
    defused.collect::<Vec<_>>().join("#")
}
