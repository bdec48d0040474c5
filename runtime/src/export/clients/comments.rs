//! The catalog's prose, as lines that stay comments in both languages.

use super::types::Member;
use super::{Code, is_unseen};
use crate::catalog::Entry;
use crate::markdown;

/// What Python's tools obey after a `#`, even in the middle of a comment.
const DIRECTIVES: [&str; 8] = ["noqa", "type", "ruff", "flake8", "fmt", "isort", "mypy", "pyright"];

/// One line, which begins with a status.
pub(super) fn of_code(code: &Code) -> String {
    let case = |entry: &&Entry| {
        let varies = if entry.status_varies() { " (the status may vary)" } else { "" };
        let mark = if entry.deprecation().is_some() { " (deprecated)" } else { "" };
        format!("{}{varies}{mark}: {}", entry.status().as_str(), markdown::summary_plain(entry))
    };
    inert(&code.entries.iter().map(case).collect::<Vec<_>>().join(" "))
}

/// The description, and then the example after `label`.
pub(super) fn of_member(member: &Member, label: &str) -> Vec<String> {
    let mut lines = of_description(&member.description);
    lines.extend(member.example.map(|json| format!("{label} {}", inert(json))));
    lines
}

pub(super) fn of_description(markdown: &str) -> Vec<String> {
    markdown::plain(markdown).lines().map(inert).collect()
}

/// One line that cannot end a comment or a `<script>`, nor pass for a tool's directive.
fn inert(text: &str) -> String {
    let words: Vec<_> = text.split(is_unseen).flat_map(str::split_whitespace).collect();
    let pairs = [("*/", "*\\/"), ("</", "<\\/"), ("<!", "<\\!"), ("@", "\\@")];
    let line = pairs.iter().fold(words.join(" "), |text, (plain, safe)| text.replace(plain, safe));
    let defused = line.split('#').enumerate().map(|(index, rest)| {
        let start = rest.trim_start().to_ascii_lowercase();
        let is_directive = index > 0 && DIRECTIVES.iter().any(|word| start.starts_with(word));
        if is_directive { format!(":{rest}") } else { rest.to_owned() }
    });
    defused.collect::<Vec<_>>().join("#")
}
