//! Which targets a link may have.

use super::tree::{Inline, Line};
use crate::text::percent;

/// The target as it is written out, if it is `http`, `https`, `mailto` or relative.
pub(super) fn target(url: &str) -> Option<String> {
    let url = url.trim();
    let start = url.split(['/', '?', '#']).next().unwrap_or(url);
    let is_allowed = match start.split_once(':') {
        Some((scheme, _)) => {
            ["http", "https", "mailto"].iter().any(|known| scheme.eq_ignore_ascii_case(known))
        }
        // Two slashes name another host, under whichever scheme the page has.
        None => !url.is_empty() && !url.starts_with("//"),
    };
    is_allowed.then(|| percent::link(url).into_owned())
}

/// Makes links of the web addresses in running text, which some sites would and others would not.
pub(super) fn link_addresses(line: Line) -> Line {
    let mut linked = Line::new();
    for inline in line.into_inlines() {
        match inline {
            Inline::Text(text) if text.contains("://") => {
                text.split_inclusive(' ').for_each(|word| push_word(&mut linked, word));
            }
            Inline::Emphasis(inner) => linked.push(Inline::Emphasis(link_addresses(inner))),
            Inline::Strong(inner) => linked.push(Inline::Strong(link_addresses(inner))),
            other => linked.push(other),
        }
    }
    linked
}

fn push_word(line: &mut Line, word: &str) {
    let (before, rest) = word.split_at(usize::from(word.starts_with('(')));
    let url = rest.trim_end_matches([' ', '.', ',', ':', ';', '!', '?', ')']);
    let host = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"));
    // An address with a placeholder leads nowhere, and VitePress refuses a link to localhost.
    let is_real = host.is_some_and(|host| {
        host.starts_with(char::is_alphanumeric) && !host.starts_with("localhost")
    });
    if is_real && percent::link(url) == url {
        line.push_text(before);
        line.push(Inline::Link { target: url.to_owned(), label: url.into() });
        line.push_text(&rest[url.len()..]);
    } else {
        line.push_text(word);
    }
}
