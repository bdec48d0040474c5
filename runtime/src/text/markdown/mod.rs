//! Users' markdown, such as doc comments, is parsed into a small tree, and every output is written
//! from that tree. Whatever the tree cannot hold, such as raw HTML, becomes text.

mod escape;
#[cfg(feature = "export")]
mod exports;
pub(crate) mod flatten;
#[cfg(feature = "export")]
pub(crate) mod html;
mod links;
pub(crate) mod read;
mod rustdoc;
pub(crate) mod slug;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
pub(crate) mod write;
mod write_line;

#[cfg(feature = "export")]
pub(crate) use exports::{description, plain, summary_markdown, summary_plain};

/// Any text as a code span, for a paragraph.
pub fn code_span(text: &str) -> String {
    write::line(&tree::Line::code(text))
}
