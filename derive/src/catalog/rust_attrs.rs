//! The attributes of Rust that matter to a catalog.

use proc_macro2::TokenTree;
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

use crate::tokens;

/// A run of a doc comment.
pub enum Doc<'a> {
    Text(String),
    /// A macro call such as `include_str!(..)`, which only the compiler can expand.
    Macro(&'a Expr),
}

pub fn has(attrs: &[Attribute], name: &str) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident(name))
}

/// The doc comment, without the indentation and the stars of its lines.
pub fn docs(attrs: &[Attribute]) -> Vec<Doc<'_>> {
    let mut docs = Vec::new();
    let mut lines = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("doc")) {
        let Meta::NameValue(pair) = &attr.meta else { continue };
        match string_of(&pair.value) {
            Some(text) => push_lines(&mut lines, &text),
            None => {
                docs.extend(unindent(&std::mem::take(&mut lines)));
                docs.push(Doc::Macro(&pair.value));
            }
        }
    }
    docs.extend(unindent(&lines));
    docs
}

fn string_of(expr: &Expr) -> Option<String> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        Expr::Group(group) => string_of(&group.expr),
        _ => None,
    }
}

fn push_lines(lines: &mut Vec<String>, text: &str) {
    let Some((first, rest)) = text.split_once('\n') else {
        return lines.push(text.to_owned());
    };
    // A block comment: its first line starts at `/**`, and the others may start with a star.
    let is_starred = |line: &str| line.trim().is_empty() || line.trim_start().starts_with('*');
    let has_stars = rest.lines().all(is_starred);
    let unstar = |line: &str| line.trim_start().strip_prefix('*').unwrap_or_default().to_owned();
    let rest: Vec<_> =
        rest.lines().map(|line| if has_stars { unstar(line) } else { line.to_owned() }).collect();
    let indent = common_indent(&rest);
    lines.push(format!(" {}", first.trim()));
    lines.extend(rest.iter().map(|line| format!(" {}", line.get(indent..).unwrap_or_default())));
}

fn common_indent(lines: &[String]) -> usize {
    let indent = |line: &String| line.len() - line.trim_start_matches([' ', '\t']).len();
    lines.iter().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0)
}

fn unindent(lines: &[String]) -> Option<Doc<'static>> {
    let indent = common_indent(lines);
    let lines: Vec<_> =
        lines.iter().map(|line| line.get(indent..).unwrap_or("").trim_end()).collect();
    (!lines.is_empty()).then(|| Doc::Text(lines.join("\n")))
}

/// The note of a `#[deprecated]`, which is empty if it has none.
pub fn deprecation(attrs: &[Attribute]) -> Option<String> {
    let attr = attrs.iter().find(|attr| attr.path().is_ident("deprecated"))?;
    let note = match &attr.meta {
        Meta::Path(_) => None,
        Meta::NameValue(pair) => string_of(&pair.value),
        Meta::List(list) => tokens::split_at_commas(list.tokens.clone()).iter().find_map(|piece| {
            let (key, value) = piece.split_at_checked(2)?;
            tokens::string(value).filter(|_| tokens::word(&key[..1]).as_deref() == Some("note"))
        }),
    };
    Some(note.unwrap_or_default())
}

/// The pieces between the commas of each `name(..)`.
pub fn arguments(attrs: &[Attribute], name: &str) -> impl Iterator<Item = Vec<TokenTree>> {
    let named = attrs.iter().filter(move |attr| attr.path().is_ident(name));
    let lists = named.filter_map(|attr| attr.meta.require_list().ok());
    lists.flat_map(|list| tokens::split_at_commas(list.tokens.clone()))
}

/// Whether one of the attributes is `name(.., word, ..)`.
pub fn has_word(attrs: &[Attribute], name: &str, word: &str) -> bool {
    arguments(attrs, name).any(|piece| tokens::word(&piece).as_deref() == Some(word))
}

/// Whether the item may name deprecated types without a warning.
pub fn tolerates_deprecated(attrs: &[Attribute]) -> bool {
    has_word(attrs, "allow", "deprecated") || has_word(attrs, "expect", "deprecated")
}
