//! Users' text over several lines of markdown.

use super::text;

/// A doc comment with its paragraphs, lists and fenced code. All else in it is plain text.
pub(crate) fn prose_blocks(comment: &str) -> String {
    let mut blocks: Vec<String> = Vec::new();
    let mut open_items = Vec::new();
    let mut lines = comment.lines().map(str::trim_end).peekable();
    while let Some(line) = lines.next() {
        let (depth, line) = (line.len() - line.trim_start().len(), line.trim_start());
        if line.is_empty() {
            continue;
        }
        let item = list_item(line);
        let block = if let Some(fence) = opening_fence(line) {
            let code = lines.by_ref().take_while(|line| !line.trim_start().starts_with(fence));
            let language = line[fence.len()..].trim();
            let is_name = language.bytes().all(|byte| byte.is_ascii_alphanumeric());
            fenced(if is_name { language } else { "" }, &code.collect::<Vec<_>>().join("\n"))
        } else if let Some(heading) = heading(line) {
            format!("**{}**", text::prose(heading))
        } else {
            let (marker, first) = item.unwrap_or(("", line));
            let mut words = first.to_owned();
            while let Some(next) = lines.next_if(|next| continues_paragraph(next.trim_start())) {
                words.extend([" ", next]);
            }
            marker.to_owned() + &text::paragraph(&words)
        };
        match blocks.last_mut() {
            Some(list) if item.is_some() && !open_items.is_empty() => {
                open_items.retain(|outer: &OpenItem| outer.depth + 2 <= depth);
                let indent = " ".repeat(open_items.iter().map(|outer| outer.marker_len).sum());
                list.extend(["\n", &indent, &block]);
            }
            _ => {
                open_items.clear();
                blocks.push(block);
            }
        }
        open_items.extend(item.map(|(marker, _)| OpenItem { depth, marker_len: marker.len() }));
    }
    blocks.join("\n\n")
}

/// A list item under which the next may be nested.
struct OpenItem {
    /// Its indentation in the comment.
    depth: usize,
    marker_len: usize,
}

/// A block of code, which nothing in `code` can end.
pub(super) fn fenced(language: &str, code: &str) -> String {
    let fence = "`".repeat(text::longest_backtick_run(code).max(2) + 1);
    let is_blanked = |character: char| character.is_control() && !"\n\t".contains(character);
    format!("{fence}{language}\n{}\n{fence}", code.replace(is_blanked, " "))
}

fn continues_paragraph(line: &str) -> bool {
    // As in markdown, a number that a sentence happens to wrap at starts no list.
    let starts_list = list_item(line).is_some_and(|(marker, _)| marker.len() <= "1. ".len());
    !(line.is_empty() || starts_list || opening_fence(line).is_some() || heading(line).is_some())
}

fn opening_fence(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|mark| "`~".contains(*mark))?;
    let info = line.trim_start_matches(mark);
    let fence = &line[..line.len() - info.len()];
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
}

fn heading(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')
}

/// The marker with its space, and the text.
fn list_item(line: &str) -> Option<(&str, &str)> {
    let (marker, rest) = line.split_once(' ')?;
    let is_number = |digits: &str| digits.len() <= 3 && digits.bytes().all(|b| b.is_ascii_digit());
    match marker {
        "-" | "*" | "+" => Some(("- ", rest)),
        _ if marker.len() > 1 && marker.strip_suffix('.').is_some_and(is_number) => {
            Some((&line[..=marker.len()], rest))
        }
        _ => None,
    }
}
